package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.Choices;
import io.headroom.data.internal.series.Haul;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.Section;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** TenneT's feeds. Each path has its own rate limit, and exceeding one can get the key blocked. */
final class Tennet {
    private static final List<String> DATA = List.of("balance-delta", "settlement-prices", "merit-order");
    private static final ZoneId ZONE = ZoneId.of("Europe/Amsterdam");
    private static final DateTimeFormatter LOCAL =
            DateTimeFormatter.ofPattern("dd-MM-uuuu HH:mm:ss").withZone(ZONE);
    private static final Duration LONGEST_RANGE = Duration.ofMinutes(225);

    /**
     * The periods of the rate limits include a margin, because requests can arrive closer together than they were sent.
     */
    private static final Budget.Limit EACH_SECOND = new Budget.Limit(1, Duration.ofSeconds(2));

    private static final Duration MINUTE = Duration.ofSeconds(65);
    private static final Duration LATEST_REACH = Duration.ofMinutes(30);

    private final Service service;

    private Tennet(Service service) {
        this.service = service;
    }

    static List<Feed> feeds(Field field, Path folder) {
        Section settings = field.section("base_url", "key_env", "key_file", "data");
        String key = Secrets.get(settings, "key", folder);
        var tennet = new Tennet(new Service(
                "tennet",
                settings,
                "https://api.tennet.eu/publications/v1",
                key,
                Map.of("apikey", key, "Accept", "application/json")));
        return FeedList.data(settings, DATA).stream()
                .map(data -> switch (data) {
                    case "balance-delta" -> tennet.balanceDelta();
                    case "settlement-prices" ->
                        tennet.ranged(
                                data,
                                "/settlement-prices",
                                SeriesNames.SHORTAGE,
                                "PT2H P27D P180D P13D P13D PT0S P4D",
                                5,
                                25);
                    default ->
                        tennet.ranged(
                                data,
                                "/merit-order-list",
                                "merit_up_1mw_eur_mwh",
                                "PT15M PT1H PT1H PT30M PT2H PT15M PT2H",
                                10,
                                600);
                })
                .toList();
    }

    private Feed ranged(String data, String path, String leads, String pace, int eachMinute, int eachDay) {
        var budget = new Budget(
                "tennet-" + data,
                EACH_SECOND,
                new Budget.Limit(eachMinute, MINUTE),
                new Budget.Limit(eachDay, Duration.ofDays(1).plus(MINUTE)));
        return new Feed(
                "tennet/" + data,
                leads,
                2,
                Set.of(leads),
                Feed.Pace.of(pace),
                List.of(budget),
                call -> range(call, budget, path, call.from(), call.to()));
    }

    /**
     * Builds the balance delta feed. The last half hour may be requested often, but older data only eight times a day.
     */
    private Feed balanceDelta() {
        var latest = new Budget("tennet-latest", EACH_SECOND, new Budget.Limit(10, MINUTE));
        var older = new Budget(
                "tennet-balance-delta", new Budget.Limit(1, Duration.ofHours(3).plus(MINUTE)));
        return new Feed(
                "tennet/balance-delta",
                SeriesNames.MID,
                2,
                Set.of(SeriesNames.MID),
                Feed.Pace.of("PT12S PT5H PT0S PT0S PT3H30M PT15M PT30M"),
                List.of(latest, older),
                call -> {
                    Haul recent = service.ask(
                            call, latest, "/balance-delta-high-res/latest", null, Choices.in(ZoneOffset.UTC));
                    if (call.from()
                            .plus(LATEST_REACH)
                            .plusSeconds(Quarters.SECONDS)
                            .isBefore(call.now())) {
                        try {
                            return range(
                                            call,
                                            older,
                                            "/balance-delta-high-res",
                                            Collections.max(List.of(
                                                    call.from(), call.now().minus(LONGEST_RANGE))),
                                            call.now())
                                    .plus(recent);
                        } catch (Setback e) {
                            // The recent data matters more than the gap, which a later poll requests again.
                            return recent;
                        }
                    }
                    return recent;
                });
    }

    private Haul range(Call call, Budget budget, String path, Instant from, Instant to) throws Setback {
        return service.ask(
                call,
                budget,
                path + Service.query("date_from", LOCAL.format(from), "date_to", LOCAL.format(to)),
                null,
                Choices.in(ZONE));
    }
}
