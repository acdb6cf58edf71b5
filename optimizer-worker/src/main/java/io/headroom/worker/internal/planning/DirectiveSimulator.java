package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Gauge;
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
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Runs a person's directive on the physics. Once it would break a rating or the band, it is over for good. */
record DirectiveSimulator(Asset asset, Directive directive, KeyedState state) {
    /** Behind a full connection, pumps that a person has asked for are the last to be stopped. */
    private static final double STOPS_LAST_EUR_MWH = 1e5;

    /** Runs a course's steps as they are asked for, in order. The course gives the gate where the directive does not. */
    interface Trial {
        Tried run(int step, DirectedStep asked);
    }

    /** What came of one step. */
    record Tried(ControlAction action, double powerKw, double fromLevel, double endLevel, Optional<String> fault) {}

    static String words(Directive directive) {
        return (directive.getKind() == DirectiveKind.APPROVAL ? "plan approved by " : "override by ")
                + directive.getBy();
    }

    /** A pump that is out, or outside its heads, stands still. */
    static int[] modes(List<Actuator> pumps, DirectedStep asked, double headM, Instant from, Instant to) {
        return pumps.stream()
                .mapToInt(actuator -> actuator.modeIndex(asked.getPumps().getOrDefault(actuator.id(), ActuatorMode.OFF))
                        .filter(mode ->
                                mode != Actuator.OFF && actuator.canRun(mode, headM) && !actuator.isOutDuring(from, to))
                        .orElse(Actuator.OFF))
                .toArray();
    }

    /** In place of the planner's own: steps with nothing for sale, for as long as the directive is safe. */
    List<LadderStep> steps(
            Instant now, List<LadderStep> planned, Trial trial, double powerFactor, Consumer<SpecificRecord> out) {
        String ended = "ended directive/" + asset.id();
        List<LadderStep> steps = new ArrayList<>();
        for (int i = 0;
                i < planned.size()
                        && state.mark(ended, 0) != directive.getTime().toEpochMilli();
                i++) {
            Instant start = planned.get(i).getStart();
            Optional<DirectedStep> asked = EffectiveControl.stepAt(directive, i == 0 ? now : start);
            if (asked.isEmpty()) {
                break;
            }
            Tried tried = trial.run(i, asked.get());
            Optional<String> fault = tried.fault.or(() -> breach(tried, start.plusSeconds(Quarters.SECONDS)));
            if (fault.isPresent()) {
                if (i == 0) {
                    state.setMark(ended, directive.getTime().toEpochMilli());
                    out.accept(Alarms.of(
                            AlarmKind.DIRECTIVE_ENDED,
                            asset.id(),
                            now,
                            "the " + words(directive) + " has ended, and local control takes over: " + fault.get()));
                }
                break;
            }
            steps.add(ladderStep(planned.get(i), tried.action, tried.powerKw * powerFactor));
        }
        return steps;
    }

    /** Steering back towards the band is no breach. */
    private Optional<String> breach(Tried tried, Instant end) {
        Band band = asset.model().bands().at(end);
        Gauge gauge = asset.model().gauge();
        return band.breach(tried.endLevel) > Math.max(gauge.tolerance(), band.breach(tried.fromLevel))
                ? Optional.of("the %s would reach %s, outside %s"
                        .formatted(gauge.noun(), gauge.format(tried.endLevel), gauge.format(band)))
                : Optional.empty();
    }

    private LadderStep ladderStep(LadderStep planned, ControlAction action, double powerKw) {
        var stop = new Rung(
                powerKw, STOPS_LAST_EUR_MWH, 0.0, 0.0, Collections.nCopies(action.modes().length, ActuatorMode.OFF));
        return new LadderStep(
                planned.getStart(),
                powerKw,
                powerKw,
                action.gateM3s(),
                ActuatorStatuses.modeNames(asset.model(), action.modes()),
                planned.getPriceEurMwh(),
                BindingLimit.NONE,
                powerKw > 0 ? List.of(stop) : List.of(),
                planned.getSluicesM3s());
    }
}
