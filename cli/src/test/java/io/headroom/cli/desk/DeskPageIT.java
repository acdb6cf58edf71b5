package io.headroom.cli.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.cli.testing.Browser;
import io.headroom.engine.testing.Http;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in Chromium, on a real broker and pipeline. */
class DeskPageIT {
    @TempDir
    static Path dir;

    private static Browser browser;
    private static Stack stack;

    @BeforeAll
    static void start() {
        browser = new Browser();
        stack = new Stack(dir);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
            stack.close();
        }
    }

    @BeforeEach
    void signIn() {
        browser.driver.get("about:blank");
        browser.driver.get("http://127.0.0.1:" + stack.port + "/#token=" + Stack.OPERATOR);
        shows("#me", "night shift");
        browser.errors();
    }

    @Test
    void anActivationArrivesWithoutAReload() {
        press("2");
        shows("#setpoint", "no activation");
        stack.rig.setpoint(0, -1_000);
        shows("#setpoint", "−1,000 kW");
        shows("[aria-label='Who delivers']", "s0");
        stack.tickUntil(() -> browser.text("#delivered").matches("(?s).*−1,0\\d\\d kW.*"));
        stack.rig.setpoint(1, 0);
        shows("#setpoint", "no activation");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("token");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void anApprovedPlanBecomesACommandAndAnAuditEntry() {
        press("3");
        shows("tbody tr", "Awaits approval");
        browser.find("tbody tr a").click();
        shows("#why", "no plan is approved");
        assertThat(stack.command("s12")).isEmpty();

        browser.find("#approve").sendKeys(Keys.ENTER);
        shows("dialog", "Approve this plan");
        browser.find("dialog [name=note]").sendKeys("looks dry", Keys.ENTER);
        stack.tickUntil(() -> stack.command("s12").isPresent());

        assertThat(stack.command("s12").orElseThrow().getReason()).isEqualTo("plan approved by night shift");
        shows("#why", "plan approved by night shift");
        assertThat(stack.broker.read(Topic.AUDIT, Audit.class)).anySatisfy(audit -> {
            assertThat(audit)
                    .extracting(Audit::getAction, Audit::getBy, Audit::getSubject)
                    .containsExactly(AuditAction.APPROVE, "night shift", "s12");
            assertThat(audit.getDetail()).contains("looks dry");
        });
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void withoutATokenThePageReadsButAWriteGets401() {
        browser.find("#me").click();
        shows("#sign-in", "Sign in");
        shows("#position", "MWh");
        assertThat(
                        browser.number(
                                "fetch('api/assets/s01/override', {method: 'POST', body: '{\"minutes\": 5}'}).then(answer => answer.status)"))
                .isEqualTo(401);
        open("#/assets/s01");
        shows("#override", "Override");
        browser.find("#override").click();
        shows("dialog", "operator's token");
        browser.find("dialog [name=token]").sendKeys(Stack.OPERATOR, Keys.ENTER);
        shows("#me", "night shift");
    }

    @Test
    void aNameStaysTextAndEveryViewFitsAPhone() {
        browser.driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 375, "height", 700, "deviceScaleFactor", 1, "mobile", false));
        Map.of(
                        "#/",
                        "Gate closures",
                        "#/pools",
                        "Flexibility",
                        "#/assets",
                        Stack.NAME,
                        "#/assets/s02",
                        Stack.NAME,
                        "#/alarms",
                        "Alarms",
                        "#/audit",
                        "Audit trail")
                .forEach((hash, text) -> {
                    open(hash);
                    await().untilAsserted(() -> assertThat((String)
                                    browser.driver.executeScript("return document.querySelector('main').textContent"))
                            .contains(text));
                    await().untilAsserted(() -> assertThat(browser.number("document.documentElement.scrollWidth"))
                            .as(hash)
                            .isLessThanOrEqualTo(375));
                    assertThat(browser.number("document.images.length")).isZero();
                });
        browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aRestartLooksStaleAndThenShowsTheSameFigures() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Http.get(stack.port, "/api/trading")
                                .json()
                                .get("closed")
                                .asInt()
                        == 3);
        List<String> paths =
                List.of("/api/trading", "/api/pools/p", "/api/assets", "/api/assets/s12", "/api/alarms", "/api/audit");
        await().atMost(Duration.ofMinutes(1))
                .during(Duration.ofSeconds(1))
                .until(() -> Http.get(stack.port, "/api/status")
                        .json()
                        .get("now")
                        .asText()
                        .equals(stack.rig.now().toString()));
        List<JsonNode> before =
                paths.stream().map(path -> Http.get(stack.port, path).json()).toList();
        shows("main", "3 quarter-hours closed");
        String page = browser.text("main");

        stack.stopDesk();
        shows("#stale", "No connection");
        stack.startDesk();

        await().untilAsserted(() -> assertThat(paths.stream()
                        .map(path -> Http.get(stack.port, path).json())
                        .toList())
                .isEqualTo(before));
        // The page has reconnected, but the restarted desk has not read a tick yet.
        shows("#stale", "has not ticked");
        await().untilAsserted(() -> assertThat(browser.text("main")).isEqualTo(page));
        stack.tickUntil(() -> browser.text("#stale").isEmpty());
    }

    private static void press(String key) {
        browser.find("body").sendKeys(key);
    }

    private static void open(String hash) {
        browser.driver.executeScript("location.hash = arguments[0]", hash);
    }

    private static void shows(String css, String text) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(browser.text(css)).contains(text));
    }
}
