package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.util.function.LongToDoubleFunction;

/**
 * The difference between the latest measurement and a model, which is added to the model's forecast. It decays
 * exponentially with lead time, while the forecast's uncertainty grows back to that of the model alone.
 */
record BiasCorrection(long quarter, double offset, double decayH) {

    /** Uses the last measurement in the day before {@code first}. If there is none, the correction is zero. */
    static BiasCorrection of(Series measured, LongToDoubleFunction model, long first, double decayH) {
        for (long quarter = first - 1; quarter >= first - Quarters.PER_DAY; quarter--) {
            double offset = measured.has(quarter) ? measured.at(quarter) - model.applyAsDouble(quarter) : Double.NaN;
            if (!Double.isNaN(offset)) {
                return new BiasCorrection(quarter, offset, decayH);
            }
        }
        return new BiasCorrection(Long.MIN_VALUE / 2, 0, decayH);
    }

    double at(long later) {
        return offset * remainingShare(later);
    }

    /** Returns the share of the model's standard deviation that remains after this correction. */
    double remainingSigmaShare(long later) {
        return Math.sqrt(1 - remainingShare(later) * remainingShare(later));
    }

    private double remainingShare(long later) {
        return Math.exp(-(later - quarter) * Quarters.HOURS / decayH);
    }
}
