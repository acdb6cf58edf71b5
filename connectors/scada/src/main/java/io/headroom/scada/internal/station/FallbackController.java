package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.StartStopControl;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steers a plant while the pipeline is silent: by the last command, then by the last plan, then by local control. */
final class FallbackController {
    /** Where a plant's settings come from. */
    enum ControlSource {
        COMMAND,
        PLAN,
        LOCAL_CONTROL
    }

    record Choice(ControlSource source, ActuatorSettings settings, boolean drains) {}

    private @Nullable Plan plan;
    private boolean isPlanAbandoned;
    private boolean isEngaged;
    private boolean drains;

    /** Keeps the plan if it is newer than the one held, and returns whether it was. */
    boolean offerPlan(Plan newer) {
        if (plan != null && newer.getSequence() <= plan.getSequence()) {
            return false;
        }
        plan = newer;
        isPlanAbandoned = false;
        return true;
    }

    /** Ends the fallback, because the pipeline or the plant's own controller steers again. */
    void disengage() {
        isEngaged = false;
    }

    /**
     * Chooses the settings for now. Nothing will plan again if the weather turns, so the command and the plan may drain
     * more than level control would, but never less: pumps that are running, or that the start level calls for, run
     * until the stop level.
     *
     * @param commanded null once the command has expired
     */
    Choice choose(StationSnapshot at, @Nullable ActuatorSettings commanded) {
        drains = StartStopControl.shouldPump(at.asset.basin(), at.value, isEngaged ? drains : at.isAnyRunning());
        isEngaged = true;
        if (!drains && commanded != null) {
            return new Choice(ControlSource.COMMAND, at.withLevelGate(commanded), false);
        }
        Optional<ActuatorSettings> planned = drains ? Optional.empty() : followPlan(at);
        if (planned.isEmpty()) {
            drains = StartStopControl.shouldPump(at.asset.basin(), at.value, drains || at.isAnyRunning());
        }
        return planned.map(
                        actuatorSettings -> new Choice(ControlSource.PLAN, at.withLevelGate(actuatorSettings), false))
                .orElseGet(() -> new Choice(
                        ControlSource.LOCAL_CONTROL,
                        drains && commanded != null ? at.draining(commanded) : at.byLevel(drains),
                        drains));
    }

    /**
     * Returns the plan's settings for now. A plan is valid until it ends, or until the level has once strayed from it.
     */
    private Optional<ActuatorSettings> followPlan(StationSnapshot at) {
        if (plan == null || isPlanAbandoned) {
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
                isPlanAbandoned = !(Math.abs(at.value - plannedM)
                                <= at.asset.planningSettings().offPlanTolerance())
                        || !(step.getGateM3s() >= 0)
                        || !at.asset.model().hasModes(step.getModes())
                        || !at.asset.model().hasActuators(ids);
                return isPlanAbandoned
                        ? Optional.empty()
                        : Optional.of(ActuatorSettings.of(
                                at.asset.model(), id -> step.getModes().get(ids.indexOf(id)), step.getGateM3s()));
            }
            fromM = step.getLevelM();
        }
        return Optional.empty();
    }
}
