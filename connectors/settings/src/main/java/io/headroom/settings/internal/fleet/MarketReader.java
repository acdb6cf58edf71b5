package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads the {@code market} section: a built-in profile, and any rules that override it. */
final class MarketReader {
    private static final int MINUTES_PER_DAY = 1_440;
    private static final Pattern EIC = Pattern.compile("[0-9A-Z-]{16}");

    private MarketReader() {}

    static MarketRules read(YamlSection fleet) {
        YamlSection market = fleet.section(
                "market",
                "profile",
                "zone",
                "area_eic",
                "day_ahead_closes",
                "day_ahead_published",
                "quarter_hour_products_from",
                "lot_mw",
                "price_floor_eur_mwh",
                "price_cap_eur_mwh",
                "intraday_closure_min",
                "intraday_spread_eur_mwh",
                "afrr_closure_min",
                "min_ramp_percent_min",
                "small_bids_per_message",
                "small_bid_below_mw",
                "afrr_price_limit_eur_mwh",
                "setpoint_timeout_s",
                "signal_delay_s",
                "dual_pricing");
        List<String> profiles =
                MarketRules.PROFILES.stream().map(MarketRules::profile).toList();
        MarketRules base = MarketRules.named(market.find("profile")
                        .map(field -> field.choice(profiles))
                        .orElse("nl"))
                .orElseThrow();
        String areaEic = market.text("area_eic", base.areaEic());
        if (!EIC.matcher(areaEic).matches()) {
            throw market.error("area_eic", "area_eic must be 16 capitals, digits or '-', like " + base.areaEic());
        }
        return new MarketRules(
                base.profile(),
                parseOrDefault(market, "zone", ZoneId::of, "Europe/Amsterdam", base.zone()),
                areaEic,
                wholesale(market, base.wholesale()),
                balancing(market, base.balancing()));
    }

    private static MarketRules.Wholesale wholesale(YamlSection market, MarketRules.Wholesale base) {
        LocalTime closes = parseOrDefault(
                market, "day_ahead_closes", MarketReader::parseTimeOfDay, "12:00", base.dayAheadCloses());
        LocalTime published = parseOrDefault(
                market, "day_ahead_published", MarketReader::parseTimeOfDay, "13:00", base.dayAheadPublished());
        if (published.isBefore(closes)) {
            throw market.error(
                    market.has("day_ahead_closes") ? "day_ahead_closes" : "day_ahead_published",
                    "day_ahead_published (" + published + ") is before day_ahead_closes (" + closes + ")");
        }
        double floor = market.number("price_floor_eur_mwh", NumberRange.ANY, base.priceFloorEurMwh());
        double cap = market.number("price_cap_eur_mwh", NumberRange.ANY, base.priceCapEurMwh());
        market.requireBelow("price_floor_eur_mwh", floor, "price_cap_eur_mwh", cap);
        return new MarketRules.Wholesale(
                closes,
                published,
                parseOrDefault(
                        market,
                        "quarter_hour_products_from",
                        MarketReader::parseDayOrNever,
                        "2025-10-01 or never",
                        base.quarterHourProductsFrom()),
                market.number("lot_mw", NumberRange.POSITIVE, base.lotMw()),
                floor,
                cap,
                market.integer("intraday_closure_min", 0, MINUTES_PER_DAY, base.intradayClosureMinutes()),
                market.number("intraday_spread_eur_mwh", NumberRange.NOT_NEGATIVE, base.intradaySpreadEurMwh()));
    }

    private static MarketRules.Balancing balancing(YamlSection market, MarketRules.Balancing base) {
        return new MarketRules.Balancing(
                market.integer("afrr_closure_min", 0, MINUTES_PER_DAY, base.closureMinutes()),
                market.number(
                        "min_ramp_percent_min",
                        new NumberRange(0.1, PoolReader.MAX_RAMP_PERCENT_MIN),
                        base.minRampPercentMin()),
                market.integer("small_bids_per_message", 0, 999, base.smallBidsPerMessage()),
                market.integer("small_bid_below_mw", 1, PoolReader.MAX_BID_MW, base.smallBidBelowMw()),
                market.number("afrr_price_limit_eur_mwh", NumberRange.POSITIVE, base.priceLimitEurMwh()),
                market.integer("setpoint_timeout_s", 1, 3_600, base.setpointTimeoutS()),
                market.integer("signal_delay_s", 0, 3_600, base.signalDelayS()),
                market.flag("dual_pricing", base.dualPricing()));
    }

    private static LocalTime parseTimeOfDay(String text) {
        return LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text);
    }

    private static LocalDate parseDayOrNever(String text) {
        return text.equalsIgnoreCase("never") ? LocalDate.MAX : LocalDate.parse(text);
    }

    private static <T> T parseOrDefault(
            YamlSection market, String key, Function<String, T> parser, String example, T defaultValue) {
        return market.find(key).map(field -> field.parse(parser, example)).orElse(defaultValue);
    }
}
