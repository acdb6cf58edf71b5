package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Outside;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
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

    static List<AssetStep> of(Board board, AssetNow at, @Nullable Plan plan) {
        long now = Quarters.of(at.now);
        Map<Long, PlanStep> planned = new HashMap<>();
        if (plan != null) {
            plan.getSteps().forEach(step -> planned.put(Quarters.of(step.getTime()), step));
        }
        long first = now - Board.PAST_QUARTERS;
        long end = now
                + 1
                + Math.min(
                        Limits.STEPS_PER_HORIZON,
                        Math.max(
                                Quarters.PER_HOUR,
                                planned.keySet().stream()
                                        .mapToLong(quarter -> quarter + 1 - now)
                                        .max()
                                        .orElse(0)));
        var outside = Outside.of(board, first, end);
        boolean isWater = at.asset.model().conditionNames().get(0).equals(SeriesNames.INFLOW);
        List<AssetStep> steps = new ArrayList<>();
        Telemetry next = board.readingBefore(at.asset.id(), first).orElse(null);
        for (long quarter = first; quarter < end; quarter++) {
            Telemetry opening = next;
            next = quarter > now
                    ? null
                    : board.readingBefore(at.asset.id(), quarter + 1).orElse(null);
            PlanStep step = quarter < now ? null : planned.get(quarter);
            PlanStep before = quarter < now ? null : planned.get(quarter - 1);
            double plannedM = before != null
                    ? before.getLevelM()
                    : step != null && plan != null ? plan.getStartLevelM() : Double.NaN;
            Band band = at.asset.model().bands().at(Quarters.start(quarter));
            double[] conditions = at.asset.model().conditions(outside.expected(), quarter);
            double price = outside.known().get(SeriesNames.DAY_AHEAD).at(quarter);
            steps.add(new AssetStep(
                    Quarters.start(quarter),
                    at.levelIn(opening),
                    plannedM,
                    band.lowM(),
                    band.highM(),
                    AssetNow.known(opening == null ? null : opening.getOuterLevelM()),
                    quarter < now || !hasTide(board, at.asset)
                            ? Double.NaN
                            : Weather.of(conditions).outerLevelM(),
                    isWater ? conditions[0] : Double.NaN,
                    isWater ? Double.NaN : conditions[0],
                    gateM3s(next),
                    step == null ? Double.NaN : step.getGateM3s(),
                    meanKw(opening, next),
                    step == null ? Double.NaN : step.getPowerKw(),
                    at.pumpsRunningIn(next),
                    step == null ? Double.NaN : AssetNow.running(step.getModes().stream()),
                    price,
                    Double.isNaN(price)
                            ? outside.expected().get(SeriesNames.DAY_AHEAD).at(quarter)
                            : Double.NaN));
        }
        return steps;
    }

    private static boolean hasTide(Board board, Asset asset) {
        return asset.model() instanceof Basin basin
                && (basin.gate() != null || !basin.pumps().isEmpty())
                && board.roster()
                        .networkOf(asset.id())
                        .filter(network -> network.receivers().containsKey(asset.id()))
                        .isEmpty();
    }

    private static double gateM3s(@Nullable Telemetry reading) {
        return AssetNow.known(reading == null ? null : reading.getGateM3s());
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
        return AssetNow.known(to == null ? null : to.getPowerKw());
    }
}
