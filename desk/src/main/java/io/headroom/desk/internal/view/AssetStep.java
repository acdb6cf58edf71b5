package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.SeriesWindow;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Band;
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
 * inflow is modelled or forecast, unless its series is measured.
 */
public record AssetStep(
        Instant time,
        double levelM,
        double plannedLevelM,
        double lowM,
        double highM,
        double outerLevelM,
        double expectedOuterLevelM,
        double inflowM3s,
        double drawKw,
        double gateM3s,
        double plannedGateM3s,
        double powerKw,
        double plannedPowerKw,
        double pumpsRunning,
        double plannedPumps,
        double priceEurMwh,
        double forecastEurMwh) {

    static List<AssetStep> of(DeskReadModel deskReadModel, AssetSnapshot at, @Nullable Plan plan) {
        long now = Quarters.of(at.now);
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
        var seriesWindow = SeriesWindow.of(deskReadModel, first, end);
        boolean isWater = at.asset.model().conditionNames().get(0).equals(SeriesNames.INFLOW);
        List<AssetStep> steps = new ArrayList<>();
        Telemetry next = deskReadModel.readingBefore(at.asset.id(), first).orElse(null);
        for (long quarter = first; quarter < end; quarter++) {
            Telemetry opening = next;
            next = quarter > now
                    ? null
                    : deskReadModel.readingBefore(at.asset.id(), quarter + 1).orElse(null);
            PlanStep step = quarter < now ? null : planned.get(quarter);
            PlanStep before = quarter < now ? null : planned.get(quarter - 1);
            double plannedM = before != null
                    ? before.getLevelM()
                    : step != null && plan != null ? plan.getStartLevelM() : Double.NaN;
            Band band = at.asset.model().bands().at(Quarters.start(quarter));
            double[] conditions = at.asset.model().conditions(seriesWindow.expected(), quarter);
            double price = seriesWindow.known().get(SeriesNames.DAY_AHEAD).at(quarter);
            steps.add(new AssetStep(
                    Quarters.start(quarter),
                    at.gaugeValueIn(opening),
                    plannedM,
                    band.low(),
                    band.high(),
                    AssetSnapshot.orNaN(opening == null ? null : opening.getOuterLevelM()),
                    quarter < now || !hasTide(deskReadModel, at.asset)
                            ? Double.NaN
                            : BoundaryConditions.of(conditions).outerLevelM(),
                    isWater ? conditions[0] : Double.NaN,
                    isWater ? Double.NaN : conditions[0],
                    gateM3s(next),
                    step == null ? Double.NaN : step.getGateM3s(),
                    meanKw(opening, next),
                    step == null ? Double.NaN : step.getPowerKw(),
                    at.actuatorsRunningIn(next),
                    step == null ? Double.NaN : AssetSnapshot.countRunning(step.getModes().stream()),
                    price,
                    Double.isNaN(price)
                            ? seriesWindow.expected().get(SeriesNames.DAY_AHEAD).at(quarter)
                            : Double.NaN));
        }
        return steps;
    }

    private static boolean hasTide(DeskReadModel deskReadModel, Asset asset) {
        return asset.model() instanceof Basin basin
                && (basin.gate() != null || !basin.actuators().isEmpty())
                && deskReadModel
                        .fleet()
                        .networkOf(asset.id())
                        .filter(basinNetwork -> basinNetwork.receivers().containsKey(asset.id()))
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
