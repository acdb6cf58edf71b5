package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.util.List;

/** Reads a pool, and checks its bids against the market's rules. */
final class PoolReader {
    static final int MAX_BID_MW = 999;
    static final double MAX_RAMP_PERCENT_MIN = 200;

    private PoolReader() {}

    static Pool read(YamlField field, MarketRules market) {
        YamlSection pool = field.section("id", "bsp_ean", "trading", "afrr");
        return new Pool(
                pool.get("id").id(),
                EanReader.read(pool, "bsp_ean", 13),
                trading(pool),
                reserve(pool, market.balancing()));
    }

    private static Pool.Trading trading(YamlSection pool) {
        YamlSection trading = pool.section(
                "trading",
                "max_order_mw",
                "min_price_eur_mwh",
                "max_price_eur_mwh",
                "deviation_spread_eur_mwh",
                "patience_eur_mwh",
                "curve_damping");
        Pool.Trading base = Pool.Trading.DEFAULT;
        double minPrice = trading.number("min_price_eur_mwh", NumberRange.ANY, base.minPriceEurMwh());
        double maxPrice = trading.number("max_price_eur_mwh", NumberRange.ANY, base.maxPriceEurMwh());
        trading.requireBelow("min_price_eur_mwh", minPrice, "max_price_eur_mwh", maxPrice);
        return new Pool.Trading(
                trading.number("max_order_mw", NumberRange.POSITIVE, base.maxOrderMw()),
                minPrice,
                maxPrice,
                trading.number("deviation_spread_eur_mwh", NumberRange.NOT_NEGATIVE, base.deviationSpreadEurMwh()),
                trading.number("patience_eur_mwh", NumberRange.NOT_NEGATIVE, base.deferralEurMwh()),
                trading.number("curve_damping", new NumberRange(0, 1), base.curveDamping()));
    }

    private static Pool.Reserve reserve(YamlSection pool, MarketRules.Balancing rules) {
        YamlSection afrr = pool.section(
                "afrr", "bids_mw", "ramp_percent_min", "covers_failure", "covers_recall", "margin_eur_mwh");
        List<Integer> bids = afrr.items("bids_mw").stream()
                .map(bid -> bid.integer(-MAX_BID_MW, MAX_BID_MW))
                .toList();
        if (bids.contains(0)) {
            throw afrr.error("bids_mw", "bids_mw must not hold 0; upward bids are positive and downward ones negative");
        }
        long small = bids.stream()
                .filter(mw -> Math.abs(mw) < rules.smallBidBelowMw())
                .count();
        if (small > rules.smallBidsPerMessage()) {
            throw afrr.error(
                    "bids_mw",
                    "bids_mw has %d bids under %d MW, and the market allows %d"
                            .formatted(small, rules.smallBidBelowMw(), rules.smallBidsPerMessage()));
        }
        return new Pool.Reserve(
                bids,
                afrr.number(
                        "ramp_percent_min",
                        new NumberRange(rules.minRampPercentMin(), MAX_RAMP_PERCENT_MIN),
                        rules.minRampPercentMin()),
                afrr.flag("covers_failure", Pool.Reserve.DEFAULT.coversFailure()),
                afrr.flag("covers_recall", Pool.Reserve.DEFAULT.coversRecall()),
                afrr.number("margin_eur_mwh", NumberRange.NOT_NEGATIVE, Pool.Reserve.DEFAULT.marginEurMwh()));
    }
}
