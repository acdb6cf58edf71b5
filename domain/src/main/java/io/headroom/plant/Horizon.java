package io.headroom.plant;

import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.Quarters;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a backward pass depends on, by quarter-hour.
 *
 * @param limitKw the most that the plant may take; zero while its pumps are out of service
 * @param endLevel what the gauge should reach by the end, on its safe side; empty to give what is left a value
 */
public record Horizon(
        long firstQuarter,
        List<double[]> conditions,
        List<StepTariff> tariffs,
        double[] factors,
        double limitKw,
        OptionalDouble endLevel) {
    public int steps() {
        return conditions.size();
    }

    public Instant endOf(int step) {
        return Quarters.start(firstQuarter + step + 1);
    }
}
