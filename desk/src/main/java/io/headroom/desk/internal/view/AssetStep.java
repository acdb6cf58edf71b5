package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Outside;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.Band;
import io.headroom.domain.internal.basin.Weather;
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

/** A quarter-hour of an asset. Levels are those at its start. The inflow is modelled or forecast unless its series is measured. */
public record AssetStep(
        Instant time,
        double levelM,
        double plannedLevelM,
        double lowM,
        double highM,
        double outerLevelM,
        double expectedOuterLevelM,
        double inflowM3s,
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
            Band band = at.asset.basin().bands().at(Quarters.start(quarter));
            Weather weather = at.asset.basin().surroundings().at(outside.expected(), quarter);
            double price = outside.known().get(SeriesNames.DAY_AHEAD).at(quarter);
            steps.add(new AssetStep(
                    Quarters.start(quarter),
                    AssetNow.known(opening == null ? null : opening.getLevelM()),
                    plannedM,
                    band.lowM(),
                    band.highM(),
                    AssetNow.known(opening == null ? null : opening.getOuterLevelM()),
                    quarter < now ? Double.NaN : weather.outerLevelM(),
                    weather.inflowM3s(),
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

    /** From the meter where it can be, else the last power that was read. */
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
