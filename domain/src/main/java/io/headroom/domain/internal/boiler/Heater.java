package io.headroom.domain.internal.boiler;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.RunRules;
import java.util.List;
import java.util.stream.IntStream;

/** One power step of a heater. */
record Heater(String name, double kw) implements ActuatorMode {
    /** The whole heater, with its steps by rising power. */
    static Actuator of(double ratedKw, int steps) {
        return new Actuator(
                "heater",
                IntStream.rangeClosed(1, steps)
                        .<ActuatorMode>mapToObj(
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
