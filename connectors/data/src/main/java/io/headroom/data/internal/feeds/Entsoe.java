package io.headroom.data.internal.feeds;

import io.headroom.data.internal.series.Choices;
import io.headroom.data.internal.series.Haul;
import io.headroom.data.internal.series.Zones;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.Section;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The feeds of the ENTSO-E Transparency Platform. They share one token, and therefore one rate limit. */
final class Entsoe {
    private static final List<String> DATA = List.of(
            "day-ahead", "imbalance-prices", "imbalance-volumes", "activated-prices", "generation", "wind-solar");
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("uuuuMMddHHmm").withZone(ZoneOffset.UTC);
    private static final int PAGE = 100;
    private static final int LAST_OFFSET = 4_800;

    /** Half of the platform's limit, because the platform also counts requests by IP address. */
    private final Budget budget = new Budget("entsoe", new Budget.Limit(200, Duration.ofMinutes(1)));

    private final Service service;
    private final Choices choices;

    private Entsoe(Section settings, Path folder, MarketRules market) {
        String token = Secrets.get(settings, "token", folder);
        service = new Service(
                "entsoe", settings, "https://web-api.tp.entsoe.eu/api", token, Map.of("SECURITY_TOKEN", token));
        choices = Choices.in(market.zone());
    }

    static List<Feed> feeds(Field field, Path folder, MarketRules market) {
        Section settings = field.section("base_url", "token_env", "token_file", "data", "zone", "control_area");
        var entsoe = new Entsoe(settings, folder, market);
        String zone = Zones.eicOrSelf(settings.text("zone", market.areaEic()));
        String area = Zones.eicOrSelf(settings.text("control_area", zone));
        return FeedList.data(settings, DATA).stream()
                .map(data -> entsoe.feed(data, zone, area))
                .toList();
    }

    /** Builds the named feed. A window of seven days is within every limit that the platform has had. */
    private Feed feed(String data, String zone, String area) {
        return switch (data) {
            case "day-ahead" ->
                feed(
                        data,
                        SeriesNames.DAY_AHEAD,
                        2,
                        "PT10M P7D P270D P1D P7D P2D P1D",
                        "documentType",
                        "A44",
                        "in_Domain",
                        zone,
                        "out_Domain",
                        zone,
                        "contract_MarketAgreement.type",
                        "A01");
            case "imbalance-prices" ->
                feed(
                        data,
                        SeriesNames.SHORTAGE,
                        1,
                        "PT30M P7D P180D P7D P13D PT0S P4D",
                        "documentType",
                        "A85",
                        "controlArea_Domain",
                        area);
            case "imbalance-volumes" ->
                feed(
                        data,
                        "imbalance_volume_mwh",
                        1,
                        "PT30M P7D P7D P2D P2D PT0S P2D",
                        "documentType",
                        "A86",
                        "controlArea_Domain",
                        area);
            case "activated-prices" ->
                feed(
                        data,
                        SeriesNames.AFRR_UP,
                        1,
                        "PT30M P7D P7D P2D P2D PT0S P2D",
                        "documentType",
                        "A84",
                        "controlArea_Domain",
                        area,
                        "processType",
                        "A16",
                        "businessType",
                        "A96");
            case "generation" ->
                feed(
                        data,
                        SeriesNames.CO2,
                        1,
                        "PT1H P7D P7D P2D P7D PT0S P1D",
                        "documentType",
                        "A75",
                        "in_Domain",
                        zone,
                        "processType",
                        "A16");
            default ->
                feed(
                        data,
                        "solar_forecast_mw",
                        1,
                        "PT1H P7D P1D P1D P1D P2D PT0S",
                        "documentType",
                        "A69",
                        "in_Domain",
                        zone,
                        "processType",
                        "A01");
        };
    }

    private Feed feed(String data, String leads, int authority, String pace, Object... parameters) {
        return new Feed(
                "entsoe/" + data, leads, authority, Set.of(leads), Feed.Pace.of(pace), List.of(budget), call -> {
                    String query = Service.query(parameters) + "&periodStart=" + MINUTES.format(call.from())
                            + "&periodEnd=" + MINUTES.format(call.to());
                    Haul all = Haul.EMPTY;
                    for (int offset = 0; offset <= LAST_OFFSET; offset += PAGE) {
                        Haul page = service.ask(
                                call, budget, query + (offset == 0 ? "" : "&offset=" + offset), null, choices);
                        all = all.plus(page);
                        if (page.parts() < PAGE || !leads.equals(SeriesNames.DAY_AHEAD)) {
                            break;
                        }
                    }
                    return all;
                });
    }
}
