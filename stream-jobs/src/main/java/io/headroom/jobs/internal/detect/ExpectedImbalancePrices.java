package io.headroom.jobs.internal.detect;

import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.internal.state.OwnPrice;
import org.jspecify.annotations.Nullable;

/**
 * The expected price of using more (buy) or less (sell) than the position in the running quarter-hour. Both include the
 * risk that the quarter-hour ends with dual pricing.
 */
record ExpectedImbalancePrices(double buyEurMwh, double sellEurMwh) {
    /** The assumed distance from the mid price to the opposite direction's price, should the TSO still activate it. */
    private static final double OPPOSITE_SPREAD_EUR_MWH = 60;

    /** The least expected gain for which an asset moves. A smaller gain does not outweigh the error of the estimate. */
    private static final double MIN_GAIN_EUR_MWH = 30;

    /** Returns null while the TSO has activated nothing, since the price can then still go either way. */
    static @Nullable ExpectedImbalancePrices of(@Nullable ImbalancePrice price) {
        if (price == null || price.getRegulationState() == 0 || price.getMidEurMwh() == null) {
            return null;
        }
        double dual = price.getDualChance();
        double dualShortage = Math.max(price.getShortageEurMwh(), price.getMidEurMwh() + OPPOSITE_SPREAD_EUR_MWH);
        double dualSurplus = Math.min(price.getSurplusEurMwh(), price.getMidEurMwh() - OPPOSITE_SPREAD_EUR_MWH);
        return new ExpectedImbalancePrices(
                (1 - dual) * price.getShortageEurMwh() + dual * dualShortage,
                (1 - dual) * price.getSurplusEurMwh() + dual * dualSurplus);
    }

    boolean beats(OwnPrice own) {
        return (own.getDownEurMwh() != null && buyEurMwh < own.getDownEurMwh() - MIN_GAIN_EUR_MWH)
                || (own.getUpEurMwh() != null && sellEurMwh > own.getUpEurMwh() + MIN_GAIN_EUR_MWH);
    }
}
