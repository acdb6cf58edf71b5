package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.Asset;
import java.time.Instant;

/** How a simulated plant differs from the planner's model of it. All of these sizes are assumed. */
record Quirks(
        Noise noise,
        double flowFactor,
        double powerFactor,
        double areaFactor,
        double gateFactor,
        double sensorSigmaM,
        double failingShare) {
    private static final int FAILURE_S = 2 * 3600;

    /** Whether a station works. A broken one stands still, and says so only if it has tripped. */
    enum Health {
        SOUND,
        TRIPPED,
        STUCK
    }

    static Quirks of(Asset asset, Scenario scenario) {
        Noise noise = Noise.of(scenario.seed(), asset.id());
        if (scenario.perfectForesight()) {
            return new Quirks(noise, 1, 1, 1, 1, 0, scenario.failingShare());
        }
        return new Quirks(
                noise,
                noise.between(1, 0.95, 1.05),
                noise.between(2, 0.97, 1.03),
                noise.between(3, 0.95, 1.05),
                noise.between(4, 0.95, 1.05),
                0.002,
                scenario.failingShare());
    }

    double sensorErrorM(Instant time) {
        return sensorSigmaM == 0 ? 0 : sensorSigmaM * noise.and(5).gaussian(time.getEpochSecond());
    }

    /** Failures last two hours, and begin at a minute that differs from station to station. */
    Health health(Instant time) {
        if (failingShare == 0) {
            return Health.SOUND;
        }
        long offsetS = 60 * (long) noise.between(6, 0, FAILURE_S / 60.0);
        double draw = noise.and(7).uniform((time.getEpochSecond() + offsetS) / FAILURE_S);
        return draw >= failingShare ? Health.SOUND : draw < failingShare / 2 ? Health.TRIPPED : Health.STUCK;
    }
}
