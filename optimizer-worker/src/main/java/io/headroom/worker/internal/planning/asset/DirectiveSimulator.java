package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.PlanCheck;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.PlantModel;
import io.headroom.plant.Trajectory;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Rung;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.EffectiveControl;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs what an operator has asked for on the plant's physics. Once a directive would break a rating or leave the band
 * in the running step, it is ended for good.
 */
final class DirectiveSimulator {
    /** The price of stopping a directed asset. It makes that asset the last to be stopped behind a full connection. */
    private static final double STOP_LAST_EUR_MWH = 1e5;

    private final Asset asset;
    private final PlantModel model;
    /** The time of the last directive that was ended, by which it is recognised in later triggers. */
    private final StateValue<Instant> endedDirective;

    DirectiveSimulator(Asset asset, KeyedState state) {
        this.asset = asset;
        model = asset.model();
        endedDirective = state.instant("ended directive/" + asset.id(), Instant.EPOCH);
    }

    /** Describes the directive and who gave it, for the reason of a command. */
    static String describe(Directive directive) {
        return (directive.getKind() == DirectiveKind.APPROVAL ? "plan approved by " : "override by ")
                + directive.getBy();
    }

    /**
     * The ladder steps that replace the planned ones. They offer nothing, and end where the directive becomes unsafe.
     */
    List<LadderStep> directedSteps(
            Directive directive, AssetPlan plan, List<LadderStep> planned, Consumer<SpecificRecord> out) {
        if (endedDirective.get().equals(directive.getTime())) {
            return List.of();
        }
        List<LadderStep> steps = new ArrayList<>();
        double[] state = plan.steps().get(0).from();
        boolean isGateOpen = plan.start().isGateOpen();
        for (int i = 0; i < planned.size(); i++) {
            Optional<DirectedStep> asked =
                    EffectiveControl.stepAt(directive, plan.steps().get(i).start());
            if (asked.isEmpty()) {
                break;
            }
            Trajectory.Step step = simulate(asked.get(), plan.steps().get(i), state, isGateOpen, plan.horizon());
            Optional<String> fault = fault(step, isGateOpen, plan.horizon());
            if (fault.isPresent()) {
                if (i == 0) {
                    end(directive, fault.get(), plan.start().time(), out);
                }
                break;
            }
            steps.add(ladderStep(
                    planned.get(i), step.action(), step.meanKw() * plan.state().getPowerFactor()));
            state = step.to();
            isGateOpen = step.action().gateM3s() > 0;
        }
        return steps;
    }

    /** An actuator that cannot run stands still. The gate follows the plan unless the directive names a flow. */
    private Trajectory.Step simulate(
            DirectedStep asked, Trajectory.Step planned, double[] from, boolean isGateOpen, Horizon horizon) {
        double[] conditions = planned.conditions();
        double headM = model.headM(from, conditions);
        int[] modes = model.actuators().stream()
                .mapToInt(actuator -> actuator.modeIndex(asked.getPumps().getOrDefault(actuator.id(), ActuatorMode.OFF))
                        .filter(mode -> mode != Actuator.OFF
                                && horizon.isAvailable(actuator)
                                && actuator.canRun(mode, headM)
                                && !actuator.isOutDuring(planned.start(), planned.end()))
                        .orElse(Actuator.OFF))
                .toArray();
        double askedM3s =
                Objects.requireNonNullElse(asked.getGateM3s(), planned.action().gateM3s());
        var action = new ControlAction(
                modes, Math.max(0, Math.min(askedM3s, model.gateCapacityM3s(from, conditions, isGateOpen))));
        ControlInput input = ControlInput.of(model.actuators(), action, headM);
        return new Trajectory.Step(
                planned.start(),
                planned.seconds(),
                from,
                conditions,
                action,
                input.powerKw(),
                input.powerKw(),
                model.advance(from, horizon.factors(), conditions, input, planned.seconds()),
                0,
                PlanLimit.NONE);
    }

    private Optional<String> fault(Trajectory.Step step, boolean isGateOpen, Horizon horizon) {
        // The dispatcher keeps run and rest times, so the check takes every actuator to be in its mode already.
        List<ActuatorState> atSpeed = Arrays.stream(step.action().modes())
                .mapToObj(mode -> new ActuatorState(mode, Double.POSITIVE_INFINITY))
                .toList();
        return new PlanCheck(model, horizon)
                .firstFault(atSpeed, isGateOpen, List.of(step))
                .or(() -> breach(step));
    }

    /** A step that steers back towards the band is no breach. */
    private Optional<String> breach(Trajectory.Step step) {
        Band band = model.bands().at(step.end());
        Gauge gauge = model.gauge();
        return band.breach(step.to()[0]) > Math.max(gauge.tolerance(), band.breach(step.from()[0]))
                ? Optional.of("the %s would reach %s, outside %s"
                        .formatted(gauge.noun(), gauge.format(step.to()[0]), gauge.format(band)))
                : Optional.empty();
    }

    private void end(Directive directive, String cause, Instant now, Consumer<SpecificRecord> out) {
        endedDirective.set(directive.getTime());
        out.accept(Alarms.of(
                AlarmKind.DIRECTIVE_ENDED,
                asset.id(),
                now,
                "the " + describe(directive) + " has ended, and local control takes over: " + cause));
    }

    private LadderStep ladderStep(LadderStep planned, ControlAction action, double powerKw) {
        var stop = new Rung(
                powerKw, STOP_LAST_EUR_MWH, 0.0, 0.0, Collections.nCopies(action.modes().length, ActuatorMode.OFF));
        return new LadderStep(
                planned.getStart(),
                powerKw,
                powerKw,
                action.gateM3s(),
                ActuatorStatuses.modeNames(model, action.modes()),
                planned.getPriceEurMwh(),
                BindingLimit.NONE,
                powerKw > 0 ? List.of(stop) : List.of(),
                planned.getSluicesM3s());
    }
}
