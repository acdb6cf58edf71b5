package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import java.time.Instant;
import java.util.Map;

/**
 * How a simulated plant differs from the planner's model of it: parameter errors, sensor noise and failures. The sizes
 * of all of these are assumptions.
 */
record ModelMismatch(SeededNoise noise, double[] factors, double powerFactor, double sensorSigma, double failingShare) {
    private static final int FAILURE_DURATION_S = 2 * 3600;

    /** The noise index of each standard parameter's error. Other parameters use the hash of their name. */
    private static final Map<Parameter, Integer> NOISE_INDEXES =
            Map.of(Parameter.PUMPS, 1, Parameter.STORAGE, 3, Parameter.GATE, 4);

    /**
     * Whether a plant works. A failed plant stands still: a tripped one reports that it is unavailable, and a stuck one
     * does not.
     */
    enum Health {
        WORKING,
        TRIPPED,
        STUCK
    }

    static ModelMismatch of(Asset asset, Scenario scenario) {
        SeededNoise noise = SeededNoise.of(scenario.seed(), asset.id());
        PlantModel model = asset.model();
        if (scenario.perfectForesight()) {
            return new ModelMismatch(noise, model.nominalFactors(), 1, 0, scenario.failingShare());
        }
        double[] factors = model.parameters().stream()
                .mapToDouble(parameter -> noise.between(
                        NOISE_INDEXES.getOrDefault(parameter, parameter.name().hashCode()), 0.95, 1.05))
                .toArray();
        return new ModelMismatch(
                noise, factors, noise.between(2, 0.97, 1.03), model.gauge().noise(), scenario.failingShare());
    }

    double sensorError(Instant time) {
        return sensorSigma == 0 ? 0 : sensorSigma * noise.derive(5).gaussian(time.getEpochSecond());
    }

    /**
     * Returns the plant's health at this time. Failures last two hours, and start at a minute that differs from plant
     * to plant.
     */
    Health health(Instant time) {
        if (failingShare == 0) {
            return Health.WORKING;
        }
        long offsetS = 60 * (long) noise.between(6, 0, FAILURE_DURATION_S / 60.0);
        double draw = noise.derive(7).uniform((time.getEpochSecond() + offsetS) / FAILURE_DURATION_S);
        return draw >= failingShare ? Health.WORKING : draw < failingShare / 2 ? Health.TRIPPED : Health.STUCK;
    }
}
