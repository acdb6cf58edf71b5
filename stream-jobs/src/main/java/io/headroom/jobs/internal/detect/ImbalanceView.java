package io.headroom.jobs.internal.detect;

import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.internal.state.OwnPrice;
import org.jspecify.annotations.Nullable;

/** What using more, or less, is expected to cost in the running quarter-hour, with the risk of two prices counted in. */
record ImbalanceView(double buyEurMwh, double sellEurMwh) {
    /** How far from the mid price the other direction's price is taken to lie, should it still be called. */
    private static final double OTHER_SIDE_EUR_MWH = 60;

    /** An expected gain below this is not worth the estimate's error. */
    private static final double WORTH_EUR_MWH = 30;

    /** Null while nothing has been activated, since the price can then still go either way. */
    static @Nullable ImbalanceView of(@Nullable ImbalancePrice price) {
        if (price == null || price.getRegulationState() == 0 || price.getMidEurMwh() == null) {
            return null;
        }
        double dual = price.getDualChance();
        double dualShortage = Math.max(price.getShortageEurMwh(), price.getMidEurMwh() + OTHER_SIDE_EUR_MWH);
        double dualSurplus = Math.min(price.getSurplusEurMwh(), price.getMidEurMwh() - OTHER_SIDE_EUR_MWH);
        return new ImbalanceView(
                (1 - dual) * price.getShortageEurMwh() + dual * dualShortage,
                (1 - dual) * price.getSurplusEurMwh() + dual * dualSurplus);
    }

    boolean isPast(OwnPrice own) {
        return (own.getDownEurMwh() != null && buyEurMwh < own.getDownEurMwh() - WORTH_EUR_MWH)
                || (own.getUpEurMwh() != null && sellEurMwh > own.getUpEurMwh() + WORTH_EUR_MWH);
    }
}
