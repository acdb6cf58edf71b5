package io.headroom.data.internal.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.headroom.data.internal.feeds.FakeService.Reply;
import io.headroom.data.internal.feeds.FakeService.Request;
import io.headroom.data.internal.formats.SampleDocuments;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.Prices;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests how a poller copes with a misbehaving service, using the day-ahead feed as the example. */
class FeedPollerTest {
    private static final String ENTSOE = "entsoe: {URL, token_file: key, data: [day-ahead]}\n";
    private static final Instant TODAY = Instant.parse("2025-12-16T23:00:00Z");
    private static final Instant TOMORROW = TODAY.plus(Duration.ofDays(1));
    private static final Reply NO_DATA =
            Reply.of(200, SampleDocuments.acknowledgement("No matching data found for this period"));

    private final NavigableMap<Instant, Double> auctions = new TreeMap<>();
    private FakeService service;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        service = new FakeService(folder, "2025-12-17T08:00:00Z");
        IntStream.range(0, 10).forEach(days -> auctions.put(TODAY.minus(Duration.ofDays(days)), 50.0 + days));
        service.replies = this::replyWithPrices;
        service.startPollers(ENTSOE);
    }

    @AfterEach
    void stop() {
        service.close();
    }

    /** Replies with every auctioned day that overlaps the requested window, each at a flat price. */
    private Reply replyWithPrices(Request request) {
        var days = auctions.subMap(
                request.instant("periodStart").minus(Duration.ofDays(1)), false, request.instant("periodEnd"), false);
        return days.isEmpty()
                ? NO_DATA
                : Reply.of(
                        200,
                        SampleDocuments.entsoe(
                                "A44",
                                days.entrySet().stream()
                                        .map(day -> dayAtOnePrice(day.getKey(), day.getValue()))
                                        .toArray(String[]::new)));
    }

    private static String dayAtOnePrice(Instant start, double eurMwh) {
        return SampleDocuments.series(
                "", SampleDocuments.period(start, start.plus(Duration.ofDays(1)), "PT15M", "1=" + eurMwh));
    }

    private Map<Instant, Double> publishedPrices() {
        return service.published(Prices.class).stream()
                .collect(Collectors.toMap(
                        Prices::getStart, prices -> prices.getEurMwh().get(0), (earlier, later) -> later));
    }

    @Test
    void fetchesHistoryInShortWindowsAndThenPublishesOnlyChanges() {
        service.runFor("PT5M");
        assertThat(publishedPrices()).isEqualTo(auctions);
        assertThat(service.latestProblem()).isEmpty();
        assertThat(service.requests).allSatisfy(request -> {
            assertThat(Duration.between(request.instant("periodStart"), request.instant("periodEnd")))
                    .isLessThanOrEqualTo(Duration.ofDays(7));
            assertThat(request.headers().getFirst("SECURITY_TOKEN")).isEqualTo(FakeService.KEY);
            assertThat(request.target())
                    .contains("contract_MarketAgreement.type=A01")
                    .doesNotContain(FakeService.KEY);
        });
        service.runFor("PT30M");
        assertThat(service.requests).hasSize(3);
        assertThat(publishedPrices()).isEmpty();
        auctions.put(TODAY, 61.0);
        service.runFor("PT10M");
        assertThat(publishedPrices()).isEqualTo(Map.of(TODAY, 61.0));
    }

    @Test
    void resumesFromItsStoredPositionAfterARestart() {
        service.runFor("PT5M");
        service.now = service.now.plus(Duration.ofDays(20));
        IntStream.rangeClosed(1, 20).forEach(days -> auctions.put(TODAY.plus(Duration.ofDays(days)), 70.0));
        service.startPollers(ENTSOE);
        service.runFor("PT5M");
        assertThat(publishedPrices()).isEqualTo(auctions.tailMap(TODAY));
    }

    @Test
    void aMissingDayIsRequestedAgainUntilItArrives() {
        Instant missing = TODAY.minus(Duration.ofDays(4));
        auctions.remove(missing);
        service.runFor("PT25M");
        assertThat(publishedPrices()).hasSize(9);
        auctions.put(missing, 33.0);
        service.runFor("PT10M");
        assertThat(publishedPrices()).isEqualTo(Map.of(missing, 33.0));
    }

    @Test
    void aWindowThatIsRefusedAsTooLongIsSplit() {
        service.replies = request -> Duration.between(request.instant("periodStart"), request.instant("periodEnd"))
                                .toDays()
                        > 3
                ? Reply.of(400, SampleDocuments.acknowledgement("The amount of requested data exceeds allowed limit"))
                : replyWithPrices(request);
        service.runFor("PT5M");
        assertThat(publishedPrices()).isEqualTo(auctions);
        assertThat(service.latestProblem()).isEmpty();
    }

    @Test
    void aWindowThatAlwaysFailsIsSkippedAndBlocksNoOther() {
        Instant bad = TODAY.minus(Duration.ofDays(100));
        service.replies = request -> request.instant("periodStart").isBefore(bad)
                        && request.instant("periodEnd").isAfter(bad)
                ? Reply.of(500, "")
                : replyWithPrices(request);
        service.runFor("PT5M");
        assertThat(publishedPrices()).isEqualTo(auctions);
        assertThat(service.latestProblem()).contains("was skipped: HTTP 500");
    }

    @Test
    void requestsTheNextPageAfterAFullOne() {
        String full = SampleDocuments.entsoe(
                "A44",
                Collections.nCopies(100, dayAtOnePrice(TODAY.minus(Duration.ofDays(1)), 1))
                        .toArray(String[]::new));
        service.replies = request -> request.instant("periodEnd").isBefore(TODAY)
                ? NO_DATA
                : Reply.of(
                        200,
                        request.target().endsWith("offset=100")
                                ? SampleDocuments.entsoe("A44", dayAtOnePrice(TODAY, 2))
                                : full);
        service.runFor("PT5M");
        assertThat(publishedPrices()).hasSize(2).containsEntry(TODAY, 2.0);
    }

    @Test
    void aBanAppliesToEveryFeedOfTheTokenAndSurvivesARestart() {
        String both = ENTSOE.replace("day-ahead", "day-ahead, generation");
        service.startPollers(both);
        service.replies =
                request -> Reply.of(429, "<html><body>Too many requests; banned for ten minutes</body></html>");
        service.runFor("PT5M");
        assertThat(service.requests).hasSize(1);
        assertThat(service.latestProblem()).startsWith("HTTP 429");
        service.replies = this::replyWithPrices;
        service.startPollers(ENTSOE);
        service.runFor("PT5M");
        assertThat(service.requests).isEmpty();
        service.runFor("PT5M");
        assertThat(publishedPrices()).isEqualTo(auctions);
    }

    static Stream<Arguments> faults() {
        byte[] complete = SampleDocuments.entsoe(
                        "A44", dayAtOnePrice(TODAY, 1), dayAtOnePrice(TODAY.minus(Duration.ofDays(1)), 1))
                .getBytes(StandardCharsets.UTF_8);
        return Stream.of(
                arguments(Reply.of(503, "<html>Maintenance</html>"), "HTTP 503: Maintenance"),
                arguments(Reply.of(200, ""), "empty"),
                arguments(Reply.of(Arrays.copyOf(complete, complete.length - 60)), "cut off"),
                arguments(new Reply(200, complete, 100, Map.of()), "broke off"),
                arguments(Reply.of(401, ""), "the service refused the key"),
                arguments(Reply.of(200, "<html><body>Sign in</body></html>"), "entsoe"),
                arguments(Reply.of(400, "bad token=" + FakeService.KEY), "token=[key]"),
                arguments(Reply.of(200, SampleDocuments.acknowledgement("no such token " + FakeService.KEY)), "[key]"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultPublishesNothingBacksOffAndAlarmsOnce(Reply reply, String cause) {
        service.replies = request -> reply;
        service.runFor("PT2H");
        assertThat(service.requests).hasSize(10);
        assertThat(publishedPrices()).isEmpty();
        assertThat(service.latestProblem()).contains(cause);
        assertThat(service.published(Alarm.class)).extracting(Alarm::getKind).containsExactly(AlarmKind.FEED_STALE);
        assertThat(service.records.toString()).doesNotContain(FakeService.KEY);
        service.replies = this::replyWithPrices;
        service.runFor("PT35M");
        assertThat(publishedPrices()).isEqualTo(auctions);
        assertThat(service.latestProblem()).isEmpty();
    }

    @Test
    void waitsAsLongAsRetryAfterSays() {
        service.replies = request -> new Reply(503, new byte[0], 0, Map.of("Retry-After", "3000"));
        service.runFor("PT1H");
        assertThat(service.requests)
                .extracting(request -> request.time().toString())
                .containsExactly("2025-12-17T08:00:00Z", "2025-12-17T08:50:00Z");
    }

    @Test
    void energyZeroFillsInTomorrowsPricesUntilEntsoeHasThem() {
        service.now = Instant.parse("2025-12-17T14:00:00Z");
        service.startPollers(ENTSOE + "energyzero: {URL}");
        service.replies = request -> request.target().startsWith("/prices")
                ? Reply.of(200, SampleDocuments.energyZero(TODAY, TOMORROW.plus(Duration.ofDays(1)), "0.09"))
                : replyWithPrices(request);
        service.runFor("PT1H");
        assertThat(publishedPrices()).containsEntry(TODAY, 50.0).containsEntry(TOMORROW, 90.0);
        assertThat(service.published(FeedStatus.class))
                .extracting(FeedStatus::getProblem)
                .contains("the prices for 2025-12-18 are missing");
        assertThat(service.published(Alarm.class)).isEmpty();
        auctions.put(TOMORROW, 91.0);
        service.runFor("PT1H");
        assertThat(publishedPrices()).isEqualTo(Map.of(TOMORROW, 91.0));
    }

    @Test
    void leavesOutPricesFromBeforeTheirAuctionAndDaysOfZeros() {
        auctions.put(TOMORROW, 80.0);
        service.runFor("PT2H");
        assertThat(publishedPrices()).hasSize(10).doesNotContainKey(TOMORROW);
        auctions.put(TOMORROW, 0.0);
        service.runFor("PT4H");
        assertThat(publishedPrices()).isEmpty();
        assertThat(service.published(Alarm.class)).hasSize(1);
    }
}
