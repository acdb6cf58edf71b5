package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.RunRules;
import java.util.List;
import java.util.stream.IntStream;

/** One power step of a heater. */
record Heater(String name, double kw) implements PumpMode {
    /** The whole heater, with its steps by rising power. */
    static Pump of(double ratedKw, int steps) {
        return new Pump(
                "heater",
                IntStream.rangeClosed(1, steps)
                        .<PumpMode>mapToObj(
                                step -> new Heater(Math.round(100.0 * step / steps) + "%", ratedKw * step / steps))
                        .toList(),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                RunRules.FREE,
                List.of());
    }

    @Override
    public double flowM3s(double headM) {
        return 0;
    }

    @Override
    public double powerKw(double headM) {
        return kw;
    }

    @Override
    public boolean runsAt(double headM) {
        return true;
    }
}
