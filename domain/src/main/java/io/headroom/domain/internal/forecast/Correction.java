package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.util.function.LongToDoubleFunction;

/**
 * The difference between the latest measurement and a model, which is added to the model's forecast. It decays
 * exponentially with lead time, while the forecast's uncertainty grows back to that of the model alone.
 */
record Correction(long quarter, double offset, double fadesH) {

    /** Uses the last measurement in the day before {@code first}. If there is none, the correction is zero. */
    static Correction of(Series measured, LongToDoubleFunction model, long first, double fadesH) {
        for (long quarter = first - 1; quarter >= first - Quarters.PER_DAY; quarter--) {
            double offset = measured.has(quarter) ? measured.at(quarter) - model.applyAsDouble(quarter) : Double.NaN;
            if (!Double.isNaN(offset)) {
                return new Correction(quarter, offset, fadesH);
            }
        }
        return new Correction(Long.MIN_VALUE / 2, 0, fadesH);
    }

    double at(long later) {
        return offset * left(later);
    }

    /** Returns the share of the model's standard deviation that remains after this correction. */
    double unknownShare(long later) {
        return Math.sqrt(1 - left(later) * left(later));
    }

    private double left(long later) {
        return Math.exp(-(later - quarter) * Quarters.HOURS / fadesH);
    }
}
