package io.headroom.scada.internal.station;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ControlAction;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steers a plant while the pipeline is silent: by the last command, then by the last plan, then by local control. */
final class FallbackController {
    /** Where a plant's action comes from. */
    enum ControlSource {
        COMMAND,
        PLAN,
        LOCAL_CONTROL
    }

    record Choice(ControlSource source, ControlAction action, boolean isLocalControlActive) {}

    private @Nullable Plan plan;
    private boolean isPlanAbandoned;
    private boolean isEngaged;
    private boolean isLocalControlActive;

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
     * Chooses the action for now. Nothing will plan again if the weather turns, so the command and the plan may do more
     * against the plant's drift than local control would, but never less. For a basin, pumps that are running or that
     * the start level calls for run until the stop level.
     *
     * @param commanded null once the command has expired
     */
    Choice choose(StationSnapshot plant, @Nullable ControlAction commanded) {
        isLocalControlActive = plant.isLocalControlActive(isEngaged ? isLocalControlActive : plant.isAnyRunning());
        isEngaged = true;
        if (!isLocalControlActive) {
            if (commanded != null) {
                return new Choice(ControlSource.COMMAND, plant.withLocalGate(commanded), false);
            }
            Optional<ControlAction> planned = followPlan(plant);
            if (planned.isPresent()) {
                return new Choice(ControlSource.PLAN, plant.withLocalGate(planned.get()), false);
            }
            // Local control takes over whatever the plan has left running.
            isLocalControlActive = plant.isLocalControlActive(plant.isAnyRunning());
        }
        return new Choice(
                ControlSource.LOCAL_CONTROL,
                commanded == null ? plant.localAction(isLocalControlActive) : plant.activeAndAtLeast(commanded),
                isLocalControlActive);
    }

    /**
     * Returns the plan's action for now. A plan is valid until it ends, or until the reading has once strayed from it.
     */
    private Optional<ControlAction> followPlan(StationSnapshot plant) {
        if (plan == null || isPlanAbandoned) {
            return Optional.empty();
        }
        PlantModel model = plant.asset.model();
        List<String> actuatorIds = plan.getPumpIds();
        double startValue = plan.getStartLevelM();
        for (PlanStep step : plan.getSteps()) {
            Instant end = Quarters.start(Quarters.of(step.getTime()) + 1);
            if (end.isAfter(plant.now) && !step.getTime().isAfter(plant.now)) {
                double plannedValue = startValue
                        + (step.getLevelM() - startValue)
                                * Quarters.secondsBetween(step.getTime(), plant.now)
                                / Quarters.secondsBetween(step.getTime(), end);
                // The comparisons are negated so that NaN abandons the plan.
                isPlanAbandoned = !(Math.abs(plant.value - plannedValue)
                                <= plant.asset.planning().offPlanTolerance())
                        || !(step.getGateM3s() >= 0)
                        || !model.hasModes(step.getModes())
                        || !model.hasActuators(actuatorIds);
                return isPlanAbandoned
                        ? Optional.empty()
                        : Optional.of(ControlActions.fromModeNames(
                                model, id -> step.getModes().get(actuatorIds.indexOf(id)), step.getGateM3s()));
            }
            startValue = step.getLevelM();
        }
        return Optional.empty();
    }
}
