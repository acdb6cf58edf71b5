package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.LocalControl;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steers a plant while the pipeline is silent: by the last command, then by the last plan, then by local control. */
final class Fallback {
    /** Where a plant's settings come from. */
    enum Rung {
        COMMAND,
        PLAN,
        LEVELS
    }

    record Choice(Rung rung, Setting setting, boolean drains) {}

    private @Nullable Plan plan;
    private boolean isPlanOff;
    private boolean isEngaged;
    private boolean drains;

    /** Keeps the plan if it is newer than the one held, and returns whether it was. */
    boolean take(Plan newer) {
        if (plan != null && newer.getSequence() <= plan.getSequence()) {
            return false;
        }
        plan = newer;
        isPlanOff = false;
        return true;
    }

    /** Ends the fallback, because the pipeline or the plant's own controller steers again. */
    void reset() {
        isEngaged = false;
    }

    /**
     * Chooses the settings for now. Nothing will plan again if the weather turns, so the command and the plan may drain
     * more than level control would, but never less: pumps that are running, or that the start level calls for, run
     * until the stop level.
     *
     * @param commanded null once the command has expired
     */
    Choice choose(Situation at, @Nullable Setting commanded) {
        drains = LocalControl.runs(at.asset.basin(), at.levelM, isEngaged ? drains : at.isPumping());
        isEngaged = true;
        if (!drains && commanded != null) {
            return new Choice(Rung.COMMAND, at.withLevelGate(commanded), false);
        }
        Optional<Setting> planned = drains ? Optional.empty() : planned(at);
        if (planned.isEmpty()) {
            drains = LocalControl.runs(at.asset.basin(), at.levelM, drains || at.isPumping());
        }
        return planned.map(setting -> new Choice(Rung.PLAN, at.withLevelGate(setting), false))
                .orElseGet(() -> new Choice(
                        Rung.LEVELS,
                        drains && commanded != null ? at.draining(commanded) : at.byLevel(drains),
                        drains));
    }

    /**
     * Returns the plan's settings for now. A plan is valid until it ends, or until the level has once strayed from it.
     */
    private Optional<Setting> planned(Situation at) {
        if (plan == null || isPlanOff) {
            return Optional.empty();
        }
        List<String> ids = plan.getPumpIds();
        double fromM = plan.getStartLevelM();
        for (PlanStep step : plan.getSteps()) {
            Instant end = Quarters.start(Quarters.of(step.getTime()) + 1);
            if (end.isAfter(at.now) && !step.getTime().isAfter(at.now)) {
                double plannedM = fromM
                        + (step.getLevelM() - fromM)
                                * Quarters.secondsBetween(step.getTime(), at.now)
                                / Quarters.secondsBetween(step.getTime(), end);
                isPlanOff =
                        !(Math.abs(at.levelM - plannedM) <= at.asset.planning().offPlanM())
                                || !(step.getGateM3s() >= 0)
                                || !at.asset.model().hasModes(step.getModes())
                                || !at.asset.model().hasPumps(ids);
                return isPlanOff
                        ? Optional.empty()
                        : Optional.of(Setting.of(
                                at.asset.model(), id -> step.getModes().get(ids.indexOf(id)), step.getGateM3s()));
            }
            fromM = step.getLevelM();
        }
        return Optional.empty();
    }
}
