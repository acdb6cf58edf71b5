package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Parameter;
import io.headroom.domain.internal.plant.PlantModel;
import java.time.Instant;
import java.util.Map;

/** How a simulated plant differs from the planner's model of it. All of these sizes are assumed. */
record Quirks(Noise noise, double[] factors, double powerFactor, double sensorSigma, double failingShare) {
    private static final int FAILURE_S = 2 * 3600;

    private static final Map<Parameter, Integer> DRAWS =
            Map.of(Parameter.PUMPS, 1, Parameter.STORAGE, 3, Parameter.GATE, 4);

    /** Whether a station works. A broken one stands still, and says so only if it has tripped. */
    enum Health {
        SOUND,
        TRIPPED,
        STUCK
    }

    static Quirks of(Asset asset, Scenario scenario) {
        Noise noise = Noise.of(scenario.seed(), asset.id());
        PlantModel model = asset.model();
        if (scenario.perfectForesight()) {
            return new Quirks(noise, model.statedFactors(), 1, 0, scenario.failingShare());
        }
        double[] factors = model.parameters().stream()
                .mapToDouble(parameter -> noise.between(
                        DRAWS.getOrDefault(parameter, parameter.name().hashCode()), 0.95, 1.05))
                .toArray();
        return new Quirks(
                noise, factors, noise.between(2, 0.97, 1.03), model.gauge().noise(), scenario.failingShare());
    }

    double sensorError(Instant time) {
        return sensorSigma == 0 ? 0 : sensorSigma * noise.and(5).gaussian(time.getEpochSecond());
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
