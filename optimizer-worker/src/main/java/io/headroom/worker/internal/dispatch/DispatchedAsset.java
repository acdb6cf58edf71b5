package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.ActuatorGroup;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One asset during one dispatch: what its actuators are doing, and the options that its ladder and their minimum run
 * and rest times leave it.
 */
final class DispatchedAsset {
    final Asset asset;
    final LadderStep step;
    final List<PumpStatus> actuators;

    /** A description of the directive that the asset follows, if any. */
    final @Nullable String directive;

    /** The option without aFRR: the plan, or the nearest to it that run times and the grid connection allow. */
    DispatchOption base;

    /** The power that a full shared connection takes off the plan. */
    double curtailedKw;

    DispatchOption chosen;

    private final List<ActuatorGroup> groups;
    private final List<ActuatorState> states;
    private final List<PumpStatus> availability;
    private final int[] modesNow;
    private final boolean mayStart;
    private final @Nullable DispatchOption plan;

    DispatchedAsset(
            Asset asset,
            List<ActuatorGroup> groups,
            Ladder ladder,
            LadderStep step,
            List<PumpStatus> actuators,
            double lastKw,
            boolean mayStart,
            Instant now) {
        this.mayStart = mayStart;
        this.asset = asset;
        this.groups = groups;
        this.step = step;
        this.actuators = actuators;
        availability = ladder.getPumps();
        states = ActuatorStatuses.states(asset.model(), actuators, now);
        modesNow = new int[states.size()];
        Arrays.setAll(
                modesNow,
                i -> availability.get(i).getAvailable() ? states.get(i).mode() : Actuator.OFF);
        directive = ladder.getDirective();
        if (directive == null) {
            int[] planned = assignModes(step.getModes());
            plan = planned == null ? null : new DispatchOption(planned, 0, 0, 0, true);
            base = plan != null ? plan : nearestToPlan(lastKw);
        } else {
            base = asDirected(step.getModes());
            plan = base.shiftKw() == 0 ? base : null;
        }
        chosen = base;
    }

    /** Returns the base option, followed by every other rung that run and rest times allow now. */
    List<DispatchOption> options() {
        List<DispatchOption> options = new ArrayList<>(List.of(base));
        allowedRungs().stream()
                .filter(rung -> !Arrays.equals(rung.modes(), base.modes()))
                .forEach(options::add);
        return options;
    }

    /** Makes this the base option, and returns the power that the change frees. */
    double curtailTo(DispatchOption option) {
        double freedKw = option.shiftKw() - base.shiftKw();
        curtailedKw = Math.abs(curtailedKw + freedKw) < 1e-9 ? 0 : curtailedKw + freedKw;
        base = option;
        chosen = option;
        return freedKw;
    }

    boolean isAt(DispatchOption option) {
        return Arrays.equals(option.modes(), modesNow);
    }

    boolean isOnPlan() {
        return plan != null && Arrays.equals(chosen.modes(), plan.modes());
    }

    /**
     * Returns whether something, such as a run or rest time, keeps the asset from its plan. It must then be dispatched
     * again soon.
     */
    boolean isHeld() {
        return plan == null;
    }

    private DispatchOption nearestToPlan(double lastKw) {
        List<DispatchOption> options = new ArrayList<>(allowedRungs());
        options.add(new DispatchOption(modesNow, step.getSteadyKw() - lastKw, step.getPriceEurMwh(), 0, true));
        if (mayStart && step.getSteadyKw() > lastKw) {
            // One actuator that must still rest is no reason for the others to wait. Each is assumed to take an equal
            // part of the power.
            List<String> names = new ArrayList<>(step.getModes());
            long planned = names.stream()
                    .filter(name -> !name.equals(ActuatorMode.OFF))
                    .count();
            for (int i = 0; i < names.size(); i++) {
                boolean rests = !states.get(i).isRunning()
                        && states.get(i)
                                .isLocked(asset.model().actuators().get(i).rules());
                names.set(i, rests ? ActuatorMode.OFF : names.get(i));
            }
            int[] modes = assignModes(names);
            if (modes != null) {
                long running = Arrays.stream(modes)
                        .filter(mode -> mode != Actuator.OFF)
                        .count();
                options.add(new DispatchOption(
                        modes, step.getSteadyKw() * (planned - running) / planned, step.getPriceEurMwh(), 0, true));
            }
        }
        return Collections.min(options, Comparator.comparingDouble(option -> Math.abs(option.shiftKw())));
    }

    private List<DispatchOption> allowedRungs() {
        List<DispatchOption> options = new ArrayList<>();
        for (Rung rung : step.getRungs()) {
            int[] modes = assignModes(rung.getModes());
            if (modes != null) {
                options.add(new DispatchOption(
                        modes,
                        rung.getShiftKw(),
                        rung.getPriceEurMwh(),
                        Arrays.equals(modes, modesNow) ? 0 : rung.getResponseS(),
                        rung.getHoldS() > 0));
            }
        }
        return options;
    }

    /**
     * Returns the option that a directive asks for. An operator gets exactly the actuators that they named, and may
     * stop one early. An actuator that must still rest stays off.
     */
    private DispatchOption asDirected(List<String> names) {
        int[] modes = new int[names.size()];
        int named = 0;
        int resting = 0;
        for (int i = 0; i < modes.length; i++) {
            Actuator actuator = asset.model().actuators().get(i);
            modes[i] = availability.get(i).getAvailable()
                    ? ActuatorStatuses.modeIndex(actuator, names.get(i))
                    : Actuator.OFF;
            named += modes[i] == Actuator.OFF ? 0 : 1;
            if (modes[i] != Actuator.OFF
                    && !states.get(i).isRunning()
                    && states.get(i).isLocked(actuator.rules())) {
                modes[i] = Actuator.OFF;
                resting++;
            }
        }
        return new DispatchOption(modes, resting == 0 ? 0 : step.getSteadyKw() * resting / named, 0, 0, true);
    }

    /**
     * Assigns the named modes to whichever identical actuators may take them now. Returns null if run or rest times
     * forbid these modes.
     */
    private int @Nullable [] assignModes(List<String> names) {
        int[] modes = new int[names.size()];
        Arrays.fill(modes, Actuator.OFF);
        for (ActuatorGroup fullGroup : groups) {
            int[] running = new int[fullGroup.size()];
            int[] working = new int[fullGroup.size()];
            int count = 0;
            int size = 0;
            for (int member : fullGroup.members()) {
                int mode = ActuatorStatuses.modeIndex(fullGroup.actuator(), names.get(member));
                if (mode != Actuator.OFF) {
                    running[count++] = mode;
                }
                if (availability.get(member).getAvailable()) {
                    working[size++] = member;
                }
            }
            var group = new ActuatorGroup(fullGroup.actuator(), Arrays.copyOf(working, size));
            int[] queue = group.queue(states);
            if (!group.allows(queue, count, states)
                    || (!mayStart && count > 0 && !states.get(queue[count - 1]).isRunning())) {
                return null;
            }
            group.assign(queue, Arrays.copyOf(running, count), states, modes);
        }
        return modes;
    }
}
