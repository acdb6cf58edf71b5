package io.headroom.plant;

import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The planning problem of one plant, in steps of a quarter-hour. It does not hold the plant's present state, so its
 * solution serves until a forecast, a price or an actuator's availability changes.
 *
 * @param start the start of the first step
 * @param conditions the expected conditions in each step
 * @param tariffs what power costs in each step
 * @param forecastMargins for the end of each step: the width of a zone inside the band, along the edge that the plant
 *     drifts towards, which plans should avoid because the forecasts may be wrong
 * @param forecastMarginEurMwh what a step that ends at the edge of the band costs, for each MWh that it takes to cross
 *     that zone. A plan enters the zone if it gains more than that
 * @param factors the estimator's factors on the plant's parameters
 * @param limitKw the most power that the grid connection takes
 * @param unavailable the ids of the actuators that may not run
 * @param gridSpacing the spacing of the planner's grid, for a plant that has a {@link PlantModel#defaultGridSpacing}
 * @param endValue what the gauge must have reached at the end, on the safe side of the plant's drift; empty to give
 *     whatever is stored at the end a value instead
 */
public record Horizon(
        Instant start,
        List<double[]> conditions,
        List<StepTariff> tariffs,
        double[] forecastMargins,
        double forecastMarginEurMwh,
        double[] factors,
        double limitKw,
        Set<String> unavailable,
        double gridSpacing,
        OptionalDouble endValue) {

    /** The length of a step. */
    public static final int STEP_S = 900;

    public int steps() {
        return conditions.size();
    }

    /** The step that holds an instant. */
    public int stepOf(Instant time) {
        return (int) Math.floorDiv(time.getEpochSecond() - start.getEpochSecond(), STEP_S);
    }

    public Instant endOf(int step) {
        return start.plusSeconds((step + 1L) * STEP_S);
    }

    public boolean isAvailable(Actuator actuator) {
        return !unavailable.contains(actuator.id());
    }
}
