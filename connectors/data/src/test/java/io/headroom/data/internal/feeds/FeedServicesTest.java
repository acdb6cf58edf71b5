package io.headroom.data.internal.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.data.internal.feeds.FakeService.Reply;
import io.headroom.data.internal.feeds.FakeService.Request;
import io.headroom.data.internal.formats.SampleDocuments;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Observation;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the requests, responses and rate limits that are specific to each service. */
class FeedServicesTest {
    private static final String NOW = "2025-02-27T12:00:00Z";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            entsoe: {URL, token_file: key, data: [day-ahead]} | 2024-09-02T08:00:00Z | entsoe-xml/A44_NL_20240902.xml | documentType=A44 | Prices
            entsoe: {URL, token_file: key, data: [imbalance-prices]} | 2024-01-05T00:00:00Z | entsoe-xml/A85_AT.zip | documentType=A85 | ImbalancePrice
            entsoe: {URL, token_file: key, data: [imbalance-volumes]} | 2023-11-04T23:00:00Z | entsoe-xml/A86_AT.zip | documentType=A86 | Observation
            entsoe: {URL, token_file: key, data: [generation]} | 2024-09-02T23:00:00Z | entsoe-xml/A75_NL.xml | documentType=A75 | Forecast
            entsoe: {URL, token_file: key, data: [wind-solar]} | 2024-09-02T08:00:00Z | entsoe-xml/A69_NL.xml | documentType=A69 | Forecast
            tennet: {URL, key_file: key, data: [merit-order]} | 2025-02-28T00:00:00Z | tennet/merit_order_list_28-02-2025_00_00_00.json | /merit-order-list | Observation
            tennet: {URL, key_file: key, data: [balance-delta]} | 2025-02-27T23:02:00Z | tennet/balance_delta_27-02-2025_00_00_00.json | /latest | BalanceDelta
            energyzero: {URL} | 2025-12-17T14:00:00Z | energyzero/electricity_quarter_response.json | INTERVAL_QUARTER | Prices
            """)
    void realRepliesBecomeRecords(String settings, String now, String file, String asked, String record)
            throws IOException {
        byte[] reply = Files.readAllBytes(ReaderFixtures.realFormat(file));
        try (var service = new FakeService(folder, now)) {
            service.replies = request -> Reply.of(reply);
            service.startPollers(settings);
            service.runFor("PT10S");
            assertThat(service.requests.get(0).target()).contains(asked);
            assertThat(service.records)
                    .extracting(each -> each.getSchema().getName())
                    .contains(record);
            assertThat(service.latestProblem()).isEmpty();
        }
    }

    @Test
    void tennetsDailyLimitHoldsThroughFaultsAndRestarts() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.replies = request -> Reply.of(503, "");
            int requests = 0;
            for (int restart = 0; restart < 20; restart++) {
                service.startPollers("tennet: {URL, key_file: key, data: [settlement-prices]}");
                service.runFor("PT1H");
                requests += service.requests.size();
            }
            assertThat(requests).isEqualTo(25);
        }
    }

    @Test
    void aSettlementPriceIsPublishedAgainWhenItIsCorrected() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.startPollers("tennet: {URL, key_file: key, data: [settlement-prices]}");
            for (double eurMwh : new double[] {71.5, 80}) {
                service.replies = request -> Reply.of(
                        200,
                        SampleDocuments.tennet(
                                SampleDocuments.settlement("2025-02-26T01:00", "2025-02-26T01:15", 5, eurMwh)));
                service.runFor("PT5H");
                assertThat(service.published(ImbalancePrice.class))
                        .extracting(ImbalancePrice::getShortageEurMwh)
                        .containsExactly(eurMwh);
            }
            assertThat(service.requests.get(0).headers().getFirst("apikey")).isEqualTo(FakeService.KEY);
        }
    }

    @Test
    void eachSampleOfTheBalanceDeltaComesOnceAndAFrozenSignalAlarms() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            Function<Instant, Reply> latest = time -> Reply.of(
                    200,
                    SampleDocuments.tennet(
                            SampleDocuments.balanceDelta(time.minusSeconds(132), 1),
                            SampleDocuments.balanceDelta(time.minusSeconds(120), 1)));
            service.replies = request -> latest.apply(request.time());
            service.startPollers("tennet: {URL, key_file: key, data: [balance-delta]}");
            service.runFor("PT2M");
            assertThat(service.requests).hasSize(11);
            assertThat(service.published(BalanceDelta.class))
                    .extracting(BalanceDelta::getTime)
                    .hasSize(12)
                    .doesNotHaveDuplicates();
            Reply frozen = latest.apply(service.now);
            service.replies = request -> frozen;
            service.runFor("PT5M");
            assertThat(service.records)
                    .filteredOn(record -> !(record instanceof FeedStatus))
                    .singleElement()
                    .isInstanceOf(Alarm.class);
        }
    }

    @Test
    void rijkswaterstaatGivesThePastLevelAndAForecastThatStartsNow() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            Instant now = service.now;
            service.replies = request -> Reply.of(
                    200,
                    request.body().contains("\"meting\"")
                            ? SampleDocuments.waterLevels(
                                    "meting", SampleDocuments.level(now.minusSeconds(900), -42, "00", ""))
                            : SampleDocuments.waterLevels(
                                    "verwachting",
                                    SampleDocuments.level(now, 10, "00", ""),
                                    SampleDocuments.level(now.plusSeconds(900), 20, "00", "")));
            service.startPollers("rijkswaterstaat: [{URL, location: harbour, series: outer_m}]");
            service.runFor("PT1M");
            assertThat(service.requests.get(0).body())
                    .contains("\"Code\": \"harbour\"", "2025-02-20T13:00:00.000+01:00");
            assertThat(service.published(Observation.class))
                    .extracting(Observation::getSeries, Observation::getValues)
                    .containsExactly(tuple("outer_m", List.of(-0.42)));
            assertThat(service.published(Forecast.class))
                    .extracting(Forecast::getStart, Forecast::getValues)
                    .containsExactly(tuple(now, List.of(0.1, 0.2)));
        }
    }

    @Test
    void pegelonlinesLevelsAreMovedFromTheGaugesZeroToTheDatum() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.replies = request -> Reply.of(
                    200,
                    request.target().contains("measurements")
                            ? "[{\"timestamp\": \"2025-02-27T12:45:00+01:00\", \"value\": 612.0}]"
                            : "{\"timeseries\": [{\"shortname\": \"W\", \"gaugeZero\": {\"value\": -5.0}}]}");
            service.startPollers("pegelonline: [{URL, station: river}]");
            service.runFor("PT1M");
            assertThat(service.requests)
                    .extracting(Request::target)
                    .allMatch(target -> target.startsWith("/stations/river"));
            assertThat(service.published(Observation.class))
                    .extracting(Observation::getValues)
                    .containsExactly(List.of(1.12));
        }
    }

    @Test
    void anEnsembleGivesItsMeanAndItsSpread() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.replies =
                    request -> Reply.of(200, """
                {"hourly": {"time": [%d], "precipitation": [1], "precipitation_member01": [2], "precipitation_member02": [3]}}""".formatted(Instant.parse(NOW).getEpochSecond() + 3_600));
            service.startPollers("open_meteo: [{URL, latitude: 52, longitude: 4.5, ensemble: true}]");
            service.runFor("PT1M");
            assertThat(service.published(Forecast.class))
                    .extracting(Forecast::getSeries, Forecast::getValues, Forecast::getSigmas)
                    .containsExactly(tuple(SeriesNames.RAIN, Collections.nCopies(4, 2.0), Collections.nCopies(4, 1.0)));
        }
    }

    @Test
    void rainThatWasForecastRightlyIsObservedOnceItHasFallen() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.replies = request ->
                    Reply.of(200, "{\"hourly\": {\"time\": [\"2025-02-27T13:00\"], \"precipitation\": [5]}}");
            service.startPollers("open_meteo: [{URL, latitude: 52, longitude: 4.5}]");
            service.runFor("PT3H");
            assertThat(service.published(Observation.class))
                    .extracting(Observation::getValues)
                    .containsExactly(Collections.nCopies(4, 5.0));
        }
    }

    @Test
    void aGaugeWithoutNewValuesRaisesAnAlarmThoughItsServiceAnswers() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            service.replies = request -> Reply.of(200, "[{\"timestamp\": \"" + NOW + "\", \"value\": 612.0}]");
            service.startPollers("pegelonline: [{URL, station: river, gauge_zero_m: -5}]");
            service.runFor("PT2H");
            assertThat(service.published(Observation.class)).hasSize(1);
            assertThat(service.published(Alarm.class))
                    .singleElement()
                    .asString()
                    .contains("the newest value ends at 2025-02-27T12:15:00Z");
        }
    }

    @Test
    void settlementPricesSurviveARestartAndOldOnesBecomeObservations() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            String recent = SampleDocuments.period("2025-02-22T00:00Z", "2025-02-22T00:15Z", "PT15M", "1=90");
            String imbalance =
                    SampleDocuments.entsoe("A85", SampleDocuments.series("", recent, recent.replace("02-22", "01-22")));
            String activated = SampleDocuments.entsoe(
                    "A84",
                    SampleDocuments.series(
                            "<businessType>A96</businessType><flowDirection.direction>A01</flowDirection.direction>",
                            recent));
            service.replies = request -> Reply.of(200, request.target().contains("A85") ? imbalance : activated);
            service.startPollers("entsoe: {URL, token_file: key, data: [imbalance-prices, activated-prices]}");
            service.runFor("PT1M");
            service.startPollers("entsoe: {URL, token_file: key, data: [imbalance-prices]}");
            service.runFor("PT1M");
            assertThat(service.published(ImbalancePrice.class))
                    .extracting(ImbalancePrice::getUpEurMwh)
                    .containsExactly(90.0);
            assertThat(service.published(Observation.class))
                    .extracting(Observation::getSeries)
                    .contains(SeriesNames.SHORTAGE);
        }
    }

    @Test
    void aKeyIsNeverSentInTheClear() throws IOException {
        try (var service = new FakeService(folder, NOW)) {
            assertThatThrownBy(
                            () -> service.startPollers("tennet: {base_url: 'http://service.invalid', key_file: key}"))
                    .hasMessageContaining("feeds.yaml:1: base_url must start with https://");
        }
    }
}
