package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.market.Money;
import java.math.BigDecimal;

/** Rounds a volume to the market's lots and a price to its ticks, within the limits of the market and of the pool. */
record OrderRounding(MarketRules.Wholesale market, Pool.Trading limits) {

    double mw(double kw) {
        double maxLots = Math.floor(limits.maxOrderMw() / market.lotMw() + 1e-9);
        double lots = Math.max(-maxLots, Math.min(maxLots, Math.rint(kw / 1000 / market.lotMw())));
        return BigDecimal.valueOf(market.lotMw())
                .multiply(BigDecimal.valueOf(lots))
                .doubleValue();
    }

    double eurMwh(double eurMwh) {
        return Money.roundToTick(
                Math.max(lowestEurMwh(), Math.min(Math.min(market.priceCapEurMwh(), limits.maxPriceEurMwh()), eurMwh)));
    }

    double lowestEurMwh() {
        return Math.max(market.priceFloorEurMwh(), limits.minPriceEurMwh());
    }
}
