package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Band;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.PlanCheck;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpMode;
import io.headroom.domain.internal.basin.PumpState;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Rung;
import io.headroom.schemas.internal.stage.Alarms;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.StandingOrders;
import io.headroom.worker.internal.planner.PlannedStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Runs a person's directive on the physics. Once it would break a rating or the band, it is over for good. */
final class Directed {
    private static final String ENDED = "ended directive";

    /** Behind a full connection, pumps that a person has asked for are the last to be stopped. */
    private static final double STOPS_LAST_EUR_MWH = 1e5;

    private final Asset asset;
    private final Directive directive;
    private final Solved solved;
    private final Memory memory;
    private final Basin basin;

    Directed(Asset asset, Directive directive, Solved solved, Memory memory) {
        this.asset = asset;
        this.directive = directive;
        this.solved = solved;
        this.memory = memory;
        basin = solved.problem().basin();
    }

    static String words(Directive directive) {
        return (directive.getKind() == DirectiveKind.APPROVAL ? "plan approved by " : "override by ")
                + directive.getBy();
    }

    /**
     * Ladder steps with nothing for sale, for as long as the directive is safe.
     *
     * @param plan the planner's own steps, which give the start, the weather, and the gate where the directive does not
     */
    List<LadderStep> steps(List<PlannedStep> plan, double powerFactor, Consumer<SpecificRecord> out) {
        List<LadderStep> steps = new ArrayList<>();
        BasinState state = plan.get(0).from();
        for (int i = 0;
                i < plan.size() && memory.mark(ENDED, 0) != directive.getTime().toEpochMilli();
                i++) {
            Step planned = plan.get(i).step();
            Optional<DirectedStep> asked = StandingOrders.stepAt(directive, planned.start());
            if (asked.isEmpty()) {
                break;
            }
            Step step = run(asked.get(), planned, state);
            // The dispatcher keeps rest times, so the check sees every pump as already up to speed.
            List<PumpState> pumps = Arrays.stream(step.modes())
                    .mapToObj(mode -> new PumpState(mode, Double.POSITIVE_INFINITY))
                    .toList();
            Optional<String> fault = PlanCheck.firstFault(
                    basin,
                    asset.connection().limitKw(),
                    new BasinState(state.levelM(), pumps, state.gateOpen()),
                    List.of(step));
            fault = fault.isPresent() ? fault : breach(state.levelM(), step);
            if (fault.isPresent()) {
                if (i == 0) {
                    memory.setMark(ENDED, directive.getTime().toEpochMilli());
                    out.accept(Alarms.of(
                            AlarmKind.DIRECTIVE_ENDED,
                            asset.id(),
                            step.start(),
                            "the " + words(directive) + " has ended, and local control takes over: " + fault.get()));
                }
                break;
            }
            steps.add(ladderStep(step, step.powerKw() * powerFactor));
            state = new BasinState(step.endLevelM(), pumps, step.gateM3s() > 0);
        }
        return steps;
    }

    /** A pump that is out, or outside its heads, stands still. */
    private Step run(DirectedStep asked, Step planned, BasinState from) {
        Weather weather = planned.weather();
        double headM = basin.headM(from.levelM(), weather);
        int[] modes = new int[basin.pumps().size()];
        double gateM3s = Math.max(
                0,
                Math.min(
                        Objects.requireNonNullElse(asked.getGateM3s(), planned.gateM3s()),
                        basin.gateCapacityM3s(from.levelM(), weather, from.gateOpen())));
        double netM3s = weather.inflowM3s() - gateM3s;
        double powerKw = 0;
        for (int i = 0; i < modes.length; i++) {
            Pump pump = basin.pumps().get(i);
            int mode = pump.modeIndex(asked.getPumps().getOrDefault(pump.id(), PumpMode.OFF))
                    .orElse(Pump.OFF);
            boolean runs =
                    mode != Pump.OFF && pump.canRun(mode, headM) && !pump.isOutDuring(planned.start(), planned.end());
            modes[i] = runs ? mode : Pump.OFF;
            if (runs) {
                netM3s -= pump.modes().get(mode).flowM3s(headM);
                powerKw += pump.modes().get(mode).powerKw(headM);
            }
        }
        return new Step(
                planned.start(),
                planned.seconds(),
                weather,
                modes,
                gateM3s,
                powerKw,
                basin.levelAfterM(from.levelM(), netM3s, planned.seconds()));
    }

    /** Steering back towards the band is no breach. */
    private Optional<String> breach(double fromM, Step step) {
        Band band = basin.bands().at(step.end());
        return band.breachM(step.endLevelM()) > Math.max(Band.TOLERANCE_M, band.breachM(fromM))
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "the level would reach %.3f m, outside %.3f to %.3f m",
                        step.endLevelM(),
                        band.lowM(),
                        band.highM()))
                : Optional.empty();
    }

    private LadderStep ladderStep(Step step, double powerKw) {
        var stop =
                new Rung(powerKw, STOPS_LAST_EUR_MWH, 0.0, 0.0, Collections.nCopies(step.modes().length, PumpMode.OFF));
        return new LadderStep(
                Quarters.start(Quarters.of(step.start())),
                powerKw,
                powerKw,
                step.gateM3s(),
                PumpStatuses.names(basin, step.modes()),
                solved.priceEurMwh(step.start()),
                BindingLimit.NONE,
                powerKw > 0 ? List.of(stop) : List.of());
    }
}
