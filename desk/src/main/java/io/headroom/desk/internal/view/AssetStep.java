package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.SeriesWindow;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Band;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Telemetry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One quarter-hour of an asset's history or plan. The gauge's values are those at the start of the quarter-hour. The
 * plant's expected load is in {@code inflowM3s} or in {@code drawKw}, whichever has its unit.
 */
public record AssetStep(
        Instant time,
        @JsonProperty("level_m") double gaugeValue,
        @JsonProperty("planned_level_m") double plannedGaugeValue,
        @JsonProperty("low_m") double bandLow,
        @JsonProperty("high_m") double bandHigh,
        double outerLevelM,
        double expectedOuterLevelM,
        double inflowM3s,
        double drawKw,
        double gateM3s,
        double plannedGateM3s,
        double powerKw,
        double plannedPowerKw,
        @JsonProperty("pumps_running") double actuatorsRunning,
        @JsonProperty("planned_pumps") double plannedActuators,
        double priceEurMwh,
        double forecastEurMwh) {

    static List<AssetStep> of(DeskReadModel readModel, AssetSnapshot snapshot, @Nullable Plan plan) {
        long now = Quarters.of(snapshot.now);
        Map<Long, PlanStep> planned = new HashMap<>();
        if (plan != null) {
            plan.getSteps().forEach(step -> planned.put(Quarters.of(step.getTime()), step));
        }
        long first = now - DeskReadModel.PAST_QUARTERS;
        long end = now
                + 1
                + Math.min(
                        InputLimits.STEPS_PER_HORIZON,
                        Math.max(
                                Quarters.PER_HOUR,
                                planned.keySet().stream()
                                        .mapToLong(quarter -> quarter + 1 - now)
                                        .max()
                                        .orElse(0)));
        var series = SeriesWindow.of(readModel, first, end);
        PlantModel plant = snapshot.asset.model();
        String loadName = plant.conditionNames().get(0);
        boolean showsOuterLevel = dischargesToOuterWater(readModel, snapshot.asset);
        List<AssetStep> steps = new ArrayList<>();
        Telemetry closing = readModel.readingBefore(snapshot.asset.id(), first).orElse(null);
        for (long quarter = first; quarter < end; quarter++) {
            Telemetry opening = closing;
            closing = quarter > now
                    ? null
                    : readModel.readingBefore(snapshot.asset.id(), quarter + 1).orElse(null);
            PlanStep step = quarter < now ? null : planned.get(quarter);
            PlanStep previousStep = quarter < now ? null : planned.get(quarter - 1);
            double plannedValue = previousStep != null
                    ? previousStep.getLevelM()
                    : step != null && plan != null ? plan.getStartLevelM() : Double.NaN;
            Band band = plant.bands().at(Quarters.start(quarter));
            double[] conditions = plant.conditions(series.expected(), quarter);
            double price = series.known().get(SeriesNames.DAY_AHEAD).at(quarter);
            steps.add(new AssetStep(
                    Quarters.start(quarter),
                    snapshot.gaugeValueIn(opening),
                    plannedValue,
                    band.low(),
                    band.high(),
                    AssetSnapshot.orNaN(opening == null ? null : opening.getOuterLevelM()),
                    quarter < now || !showsOuterLevel ? Double.NaN : conditions[OuterLevel.indexIn(plant)],
                    loadName.endsWith("_m3s") ? conditions[0] : Double.NaN,
                    loadName.endsWith("_kw") ? conditions[0] : Double.NaN,
                    gateM3s(closing),
                    step == null ? Double.NaN : step.getGateM3s(),
                    meanKw(opening, closing),
                    step == null ? Double.NaN : step.getPowerKw(),
                    snapshot.actuatorsRunningIn(closing),
                    step == null ? Double.NaN : AssetSnapshot.countRunning(step.getModes().stream()),
                    price,
                    Double.isNaN(price)
                            ? series.expected().get(SeriesNames.DAY_AHEAD).at(quarter)
                            : Double.NaN));
        }
        return steps;
    }

    /** Whether the plant pumps or spills to water outside the fleet, whose level is given by a forecast. */
    private static boolean dischargesToOuterWater(DeskReadModel readModel, Asset asset) {
        PlantModel plant = asset.model();
        return OuterLevel.indexIn(plant) >= 0
                && (plant.maxGateM3s() > 0 || !plant.actuators().isEmpty())
                && readModel
                        .fleet()
                        .networkOf(asset.id())
                        .filter(network -> network.receivers().containsKey(asset.id()))
                        .isEmpty();
    }

    private static double gateM3s(@Nullable Telemetry reading) {
        return AssetSnapshot.orNaN(reading == null ? null : reading.getGateM3s());
    }

    /**
     * Returns the mean power between two readings from their meter values, or failing those the later reading's power.
     */
    private static double meanKw(@Nullable Telemetry from, @Nullable Telemetry to) {
        if (from != null
                && to != null
                && from.getMeterWh() != null
                && to.getMeterWh() != null
                && to.getMeterWh() >= from.getMeterWh()) {
            return 3.6 * (to.getMeterWh() - from.getMeterWh()) / Quarters.secondsBetween(from.getTime(), to.getTime());
        }
        return AssetSnapshot.orNaN(to == null ? null : to.getPowerKw());
    }
}
