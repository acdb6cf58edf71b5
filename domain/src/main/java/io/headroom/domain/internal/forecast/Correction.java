package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.util.function.LongToDoubleFunction;

/** How far the latest reading lay from a model. It fades, and what is known through it fades alike. */
record Correction(long quarter, double offset, double fadesH) {

    /** From the last reading before {@code first}, within a day; without one it corrects nothing. */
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

    /** The share of the model's own error that the reading does not explain. */
    double unknownShare(long later) {
        return Math.sqrt(1 - left(later) * left(later));
    }

    private double left(long later) {
        return Math.exp(-(later - quarter) * Quarters.HOURS / fadesH);
    }
}
