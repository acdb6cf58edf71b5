package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.time.Quarters;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one tick means for every asset of a pool.
 *
 * @param inputsVersion the version of the pool's {@link OutlookInputs}
 * @param bidDays the delivery days that need a bid curve now, earliest first
 * @param imbalance null unless the running quarter-hour's imbalance prices can be acted on
 */
record TickContext(
        Instant now,
        long inputsVersion,
        List<LocalDate> bidDays,
        @Nullable ExpectedImbalancePrices imbalance) {

    long quarter() {
        return Quarters.of(now);
    }

    /** The number of whole minutes since the epoch. */
    long minute() {
        return now.getEpochSecond() / 60;
    }

    /** Throws if no day needs a bid curve. */
    LocalDate lastBidDay() {
        return bidDays.get(bidDays.size() - 1);
    }
}
