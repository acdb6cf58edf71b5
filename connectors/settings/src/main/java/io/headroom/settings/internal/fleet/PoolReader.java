package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import java.util.List;

/** Reads a pool, and checks its bids against the market's rules. */
final class PoolReader {
    static final int LARGEST_BID_MW = 999;
    static final double FASTEST_RAMP_PERCENT_MIN = 200;

    private PoolReader() {}

    static Pool read(Field field, MarketRules market) {
        Section pool = field.section("id", "bsp_ean", "trading", "afrr");
        return new Pool(
                pool.get("id").id(), Ean.read(pool, "bsp_ean", 13), trading(pool), reserve(pool, market.balancing()));
    }

    private static Pool.Trading trading(Section pool) {
        Section trading = pool.section(
                "trading",
                "max_order_mw",
                "min_price_eur_mwh",
                "max_price_eur_mwh",
                "deviation_spread_eur_mwh",
                "patience_eur_mwh",
                "curve_damping");
        Pool.Trading base = Pool.Trading.DEFAULT;
        double least = trading.number("min_price_eur_mwh", Range.ANY, base.minPriceEurMwh());
        double most = trading.number("max_price_eur_mwh", Range.ANY, base.maxPriceEurMwh());
        trading.requireBelow("min_price_eur_mwh", least, "max_price_eur_mwh", most);
        return new Pool.Trading(
                trading.number("max_order_mw", Range.POSITIVE, base.maxOrderMw()),
                least,
                most,
                trading.number("deviation_spread_eur_mwh", Range.NOT_NEGATIVE, base.deviationSpreadEurMwh()),
                trading.number("patience_eur_mwh", Range.NOT_NEGATIVE, base.patienceEurMwh()),
                trading.number("curve_damping", new Range(0, 1), base.curveDamping()));
    }

    private static Pool.Reserve reserve(Section pool, MarketRules.Balancing rules) {
        Section afrr = pool.section(
                "afrr", "bids_mw", "ramp_percent_min", "covers_failure", "covers_recall", "margin_eur_mwh");
        List<Integer> bids = afrr.items("bids_mw").stream()
                .map(bid -> bid.whole(-LARGEST_BID_MW, LARGEST_BID_MW))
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
                        new Range(rules.minRampPercentMin(), FASTEST_RAMP_PERCENT_MIN),
                        rules.minRampPercentMin()),
                afrr.flag("covers_failure", Pool.Reserve.DEFAULT.coversFailure()),
                afrr.flag("covers_recall", Pool.Reserve.DEFAULT.coversRecall()),
                afrr.number("margin_eur_mwh", Range.NOT_NEGATIVE, Pool.Reserve.DEFAULT.marginEurMwh()));
    }
}
