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
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Checks in Chromium that the page follows a real broker and pipeline. */
class LiveDeskPageIT {
    @TempDir
    static Path dir;

    private static Browser browser;
    private static LiveDeskStack stack;

    @BeforeAll
    static void start() {
        browser = new Browser();
        stack = new LiveDeskStack(dir);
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
        browser.driver.get("http://127.0.0.1:" + stack.port + "/#token=" + LiveDeskStack.OPERATOR_TOKEN);
        awaitText("#me", "night shift");
        browser.errors();
    }

    @Test
    void anActivationArrivesWithoutAReload() {
        press("2");
        awaitText("#setpoint", "no activation");
        stack.rig.sendSetpoint(0, -1_000);
        awaitText("#setpoint", "−1,000 kW");
        awaitText("[aria-label='Who delivers']", "s0");
        stack.tickUntil(() -> browser.text("#delivered").matches("(?s).*−1,0\\d\\d kW.*"));
        stack.rig.sendSetpoint(1, 0);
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
        assertThat(stack.latestCommand("s12")).isEmpty();

        browser.find("#approve").sendKeys(Keys.ENTER);
        awaitText("dialog", "Approve this plan");
        browser.find("dialog [name=note]").sendKeys("looks dry", Keys.ENTER);
        stack.tickUntil(() -> stack.latestCommand("s12").isPresent());

        assertThat(stack.latestCommand("s12").orElseThrow().getReason()).isEqualTo("plan approved by night shift");
        awaitText("#why", "plan approved by night shift");
        assertThat(stack.broker.read(Topic.AUDIT, Audit.class)).anySatisfy(audit -> {
            assertThat(audit)
                    .extracting(Audit::getAction, Audit::getBy, Audit::getSubject)
                    .containsExactly(AuditAction.APPROVE, "night shift", "s12");
            assertThat(audit.getDetail()).contains("looks dry");
        });
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aRestartLooksStaleAndThenShowsTheSameFigures() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> LoopbackHttp.get(stack.port, "/api/trading")
                                .json()
                                .get("closed")
                                .asInt()
                        == 3);
        List<String> paths =
                List.of("/api/trading", "/api/pools/p", "/api/assets", "/api/assets/s12", "/api/alarms", "/api/audit");
        await().atMost(Duration.ofMinutes(1))
                .during(Duration.ofSeconds(1))
                .until(() -> LoopbackHttp.get(stack.port, "/api/status")
                        .json()
                        .get("now")
                        .asText()
                        .equals(stack.rig.now().toString()));
        List<JsonNode> before = paths.stream()
                .map(path -> LoopbackHttp.get(stack.port, path).json())
                .toList();
        awaitText("main", "3 quarter-hours closed");
        String page = browser.text("main");

        stack.stopDesk();
        awaitText("#stale", "No connection");
        stack.startDesk();

        await().untilAsserted(() -> assertThat(paths.stream()
                        .map(path -> LoopbackHttp.get(stack.port, path).json())
                        .toList())
                .isEqualTo(before));
        // The page has reconnected, but the restarted desk has not read a tick yet.
        awaitText("#stale", "has not ticked");
        await().untilAsserted(() -> assertThat(browser.text("main")).isEqualTo(page));
        stack.tickUntil(() -> browser.text("#stale").isEmpty());
    }

    private static void press(String key) {
        browser.find("body").sendKeys(key);
    }

    private static void awaitText(String css, String text) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(browser.text(css)).contains(text));
    }
}
