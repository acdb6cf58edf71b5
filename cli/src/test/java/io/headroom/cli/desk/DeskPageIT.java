package io.headroom.cli.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.engine.testing.Browser;
import io.headroom.engine.testing.LoopbackHttp;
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
    private static LiveDeskStack liveDeskStack;

    @BeforeAll
    static void start() {
        browser = new Browser();
        liveDeskStack = new LiveDeskStack(dir);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
            liveDeskStack.close();
        }
    }

    @BeforeEach
    void signIn() {
        browser.driver.get("about:blank");
        browser.driver.get("http://127.0.0.1:" + liveDeskStack.port + "/#token=" + LiveDeskStack.OPERATOR_TOKEN);
        awaitText("#me", "night shift");
        browser.errors();
    }

    @Test
    void anActivationArrivesWithoutAReload() {
        press("2");
        awaitText("#setpoint", "no activation");
        liveDeskStack.rig.sendSetpoint(0, -1_000);
        awaitText("#setpoint", "−1,000 kW");
        awaitText("[aria-label='Who delivers']", "s0");
        liveDeskStack.tickUntil(() -> browser.text("#delivered").matches("(?s).*−1,0\\d\\d kW.*"));
        liveDeskStack.rig.sendSetpoint(1, 0);
        awaitText("#setpoint", "no activation");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("token");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void anApprovedPlanBecomesACommandAndAnAuditEntry() {
        press("3");
        awaitText("tbody tr", "Awaits approval");
        browser.find("tbody tr a").click();
        awaitText("#why", "no plan is approved");
        assertThat(liveDeskStack.latestCommand("s12")).isEmpty();

        browser.find("#approve").sendKeys(Keys.ENTER);
        awaitText("dialog", "Approve this plan");
        browser.find("dialog [name=note]").sendKeys("looks dry", Keys.ENTER);
        liveDeskStack.tickUntil(() -> liveDeskStack.latestCommand("s12").isPresent());

        assertThat(liveDeskStack.latestCommand("s12").orElseThrow().getReason())
                .isEqualTo("plan approved by night shift");
        awaitText("#why", "plan approved by night shift");
        assertThat(liveDeskStack.broker.read(Topic.AUDIT, Audit.class)).anySatisfy(audit -> {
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
        awaitText("#sign-in", "Sign in");
        awaitText("#position", "MWh");
        assertThat(
                        browser.number(
                                "fetch('api/assets/s01/override', {method: 'POST', body: '{\"minutes\": 5}'}).then(answer => answer.status)"))
                .isEqualTo(401);
        open("#/assets/s01");
        awaitText("#override", "Override");
        browser.find("#override").click();
        awaitText("dialog", "operator's token");
        browser.find("dialog [name=token]").sendKeys(LiveDeskStack.OPERATOR_TOKEN, Keys.ENTER);
        awaitText("#me", "night shift");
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
                        LiveDeskStack.HOSTILE_NAME,
                        "#/assets/s02",
                        LiveDeskStack.HOSTILE_NAME,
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
                .until(() -> LoopbackHttp.get(liveDeskStack.port, "/api/trading")
                                .json()
                                .get("closed")
                                .asInt()
                        == 3);
        List<String> paths =
                List.of("/api/trading", "/api/pools/p", "/api/assets", "/api/assets/s12", "/api/alarms", "/api/audit");
        await().atMost(Duration.ofMinutes(1))
                .during(Duration.ofSeconds(1))
                .until(() -> LoopbackHttp.get(liveDeskStack.port, "/api/status")
                        .json()
                        .get("now")
                        .asText()
                        .equals(liveDeskStack.rig.now().toString()));
        List<JsonNode> before = paths.stream()
                .map(path -> LoopbackHttp.get(liveDeskStack.port, path).json())
                .toList();
        awaitText("main", "3 quarter-hours closed");
        String page = browser.text("main");

        liveDeskStack.stopDesk();
        awaitText("#stale", "No connection");
        liveDeskStack.startDesk();

        await().untilAsserted(() -> assertThat(paths.stream()
                        .map(path -> LoopbackHttp.get(liveDeskStack.port, path).json())
                        .toList())
                .isEqualTo(before));
        // The page has reconnected, but the restarted desk has not read a tick yet.
        awaitText("#stale", "has not ticked");
        await().untilAsserted(() -> assertThat(browser.text("main")).isEqualTo(page));
        liveDeskStack.tickUntil(() -> browser.text("#stale").isEmpty());
    }

    private static void press(String key) {
        browser.find("body").sendKeys(key);
    }

    private static void open(String hash) {
        browser.driver.executeScript("location.hash = arguments[0]", hash);
    }

    private static void awaitText(String css, String text) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(browser.text(css)).contains(text));
    }
}
