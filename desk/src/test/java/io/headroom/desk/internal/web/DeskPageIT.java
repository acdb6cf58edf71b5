package io.headroom.desk.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.desk.testing.ColdStore;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.desk.testing.TestDeskServer;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.Browser;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Checks the page in Chromium, against the real server and without a broker. */
class DeskPageIT {
    private static final Pattern BASIN_WORDS = Pattern.compile("(?i)level|pump|water|\\bm\\b|m³");

    private static Browser browser;

    @BeforeAll
    static void start() {
        browser = new Browser();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void withoutATokenThePageReadsButAnActionAsksToSignIn() {
        try (var server = TestDeskServer.withActivation()) {
            signIn(server);
            browser.find("#me").click();
            awaitText("#sign-in", "Sign in");
            awaitText("#position", "MWh");
            assertThat(
                            browser.number(
                                    "fetch('api/assets/s01/override', {method: 'POST', body: '{\"minutes\": 5}'}).then(answer => answer.status)"))
                    .isEqualTo(401);

            open("#/assets/s01", "Override");
            browser.find("#override").click();
            awaitText("dialog", "operator's token");
            browser.find("dialog [name=token]").sendKeys(TestDeskServer.OPERATOR_TOKEN, Keys.ENTER);
            awaitText("#me", "night shift");
        }
    }

    @Test
    void aNameStaysTextAndEveryViewFitsAPhone() {
        Map<String, String> textByView = Map.of(
                "#/", "Gate closures",
                "#/pools", "Flexibility",
                "#/assets", TestDeskServer.HOSTILE_NAME,
                "#/assets/s02", TestDeskServer.HOSTILE_NAME,
                "#/alarms", "Alarms",
                "#/audit", "Audit trail",
                "#/feeds", "no answer");
        try (var server = TestDeskServer.withActivation()) {
            signIn(server);
            browser.driver.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 375, "height", 700, "deviceScaleFactor", 1, "mobile", false));
            textByView.forEach((view, text) -> {
                open(view, text);
                await().atMost(Duration.ofMinutes(1))
                        .untilAsserted(() -> assertThat(browser.number("document.documentElement.scrollWidth"))
                                .as(view)
                                .isLessThanOrEqualTo(375));
                assertThat(browser.number("document.images.length")).isZero();
            });
            assertThat(browser.errors()).isEmpty();
        } finally {
            browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void noViewOrDialogOfABoilerUsesTheWordsOfABasin() {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("dairy-boiler"));
        DeskFixture desk = DeskFixture.of(fleet);
        InMemoryReplay.run(
                fleet, Strategy.ALL_MARKETS, TestScenarios.wetHours(2), (now, records, plants) -> desk.update(records));
        desk.update(Alarms.of(AlarmKind.PUMP_FAULT, "dairy-boiler", desk.readModel.now(), "the heater has tripped"));
        try (var server = new TestDeskServer(desk, true)) {
            signIn(server);
            open("#/assets/dairy-boiler", "Temperature, °C");
            browser.find("#override").click();
            browser.find("dialog [name=control] [value=manual]").click();
            awaitText("dialog", "Heater");
            assertNoBasinWords();
            browser.find("#confirm").click();
            awaitText("main", "Overridden until");

            browser.find("[aria-label='Take out heater']").click();
            awaitText("dialog", "Take heater out of service");
            assertNoBasinWords();
            browser.find("#confirm").click();
            awaitText("main", "Out of service");

            Map.of(
                            "#/",
                            "Gate closures",
                            "#/pools",
                            "Flexibility",
                            "#/alarms",
                            "Equipment fault",
                            "#/audit",
                            "Taken out of service")
                    .forEach((view, text) -> {
                        open(view, text);
                        assertNoBasinWords();
                    });
            open("#/assets", "Fleet, worst first");
            browser.find("#hand-back").click();
            awaitText("dialog", "local control");
            assertNoBasinWords();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aThirdPartysKindIsShownInItsOwnNounsAndUnit() {
        DeskFixture desk = DeskFixture.of(ColdStore.fleet())
                .update(DeskFixture.reading(ColdStore.ASSET_ID, 0)
                        .setValues(Map.of("ice_kwh", 300.0))
                        .build());
        try (var server = new TestDeskServer(desk, true)) {
            signIn(server);
            open("#/assets/" + ColdStore.ASSET_ID, "Running, chillers");

            assertThat(browser.text("#gauge-value")).contains("Ice", "300 kWh", "band 100 to 900 kWh");
            assertNoBasinWords();
            assertThat(browser.errors()).isEmpty();
        }
    }

    private static void signIn(TestDeskServer server) {
        browser.driver.get("about:blank");
        // The page of an earlier test has logged errors about its server, which has stopped.
        browser.errors();
        browser.driver.get("http://127.0.0.1:" + server.port() + "/#token=" + TestDeskServer.OPERATOR_TOKEN);
        awaitText("#me", "night shift");
    }

    /** Opens a view, and waits until it shows the text. */
    private static void open(String view, String text) {
        browser.driver.executeScript("location.hash = arguments[0]", view);
        awaitText("main", text);
    }

    private static void awaitText(String css, String text) {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(browser.text(css)).contains(text));
    }

    /** Checks the visible text, and the labels that a screen reader speaks. */
    private static void assertNoBasinWords() {
        Object labels = browser.driver.executeScript(
                "return [...document.querySelectorAll('[aria-label]')].map(element => element.ariaLabel).join(' ')");
        assertThat(browser.text("body") + " " + labels).doesNotContainPattern(BASIN_WORDS);
    }
}
