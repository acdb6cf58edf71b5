package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpGroup;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.pool.PumpStatuses;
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
final class Member {
    final Asset asset;
    final LadderStep step;
    final List<PumpStatus> pumps;

    /** A description of the directive that the asset follows, if any. */
    final @Nullable String directive;

    /** The option without aFRR: the plan, or the nearest to it that run times and the grid connection allow. */
    Setting rest;

    /** The power that a full shared connection takes off the plan. */
    double curtailedKw;

    Setting chosen;

    private final List<PumpGroup> groups;
    private final List<PumpState> states;
    private final List<PumpStatus> availability;
    private final int[] modesNow;
    private final boolean mayStart;
    private final @Nullable Setting plan;

    Member(
            Asset asset,
            List<PumpGroup> groups,
            Ladder ladder,
            LadderStep step,
            List<PumpStatus> pumps,
            double lastKw,
            boolean mayStart,
            Instant now) {
        this.mayStart = mayStart;
        this.asset = asset;
        this.groups = groups;
        this.step = step;
        this.pumps = pumps;
        availability = ladder.getPumps();
        states = PumpStatuses.states(asset.model(), pumps, now);
        modesNow = new int[states.size()];
        Arrays.setAll(
                modesNow,
                i -> availability.get(i).getAvailable() ? states.get(i).mode() : Pump.OFF);
        directive = ladder.getDirective();
        if (directive == null) {
            int[] planned = arranged(step.getModes());
            plan = planned == null ? null : new Setting(planned, 0, 0, 0, true);
            rest = plan != null ? plan : nearestToPlan(lastKw);
        } else {
            rest = asNamed(step.getModes());
            plan = rest.shiftKw() == 0 ? rest : null;
        }
        chosen = rest;
    }

    /** Returns the base option, followed by every other rung that run and rest times allow now. */
    List<Setting> settings() {
        List<Setting> settings = new ArrayList<>(List.of(rest));
        rungs().stream()
                .filter(rung -> !Arrays.equals(rung.modes(), rest.modes()))
                .forEach(settings::add);
        return settings;
    }

    /** Makes this the base option, and returns the power that the change frees. */
    double curtailTo(Setting setting) {
        double freedKw = setting.shiftKw() - rest.shiftKw();
        curtailedKw = Math.abs(curtailedKw + freedKw) < 1e-9 ? 0 : curtailedKw + freedKw;
        rest = setting;
        chosen = setting;
        return freedKw;
    }

    boolean isAt(Setting setting) {
        return Arrays.equals(setting.modes(), modesNow);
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

    private Setting nearestToPlan(double lastKw) {
        List<Setting> settings = new ArrayList<>(rungs());
        settings.add(new Setting(modesNow, step.getSteadyKw() - lastKw, step.getPriceEurMwh(), 0, true));
        if (mayStart && step.getSteadyKw() > lastKw) {
            // One actuator that must still rest is no reason for the others to wait. Each is assumed to take an equal
            // part of the power.
            List<String> names = new ArrayList<>(step.getModes());
            long planned =
                    names.stream().filter(name -> !name.equals(PumpMode.OFF)).count();
            for (int i = 0; i < names.size(); i++) {
                boolean rests = !states.get(i).isRunning()
                        && states.get(i).isLocked(asset.model().pumps().get(i).rules());
                names.set(i, rests ? PumpMode.OFF : names.get(i));
            }
            int[] modes = arranged(names);
            if (modes != null) {
                long running =
                        Arrays.stream(modes).filter(mode -> mode != Pump.OFF).count();
                settings.add(new Setting(
                        modes, step.getSteadyKw() * (planned - running) / planned, step.getPriceEurMwh(), 0, true));
            }
        }
        return Collections.min(settings, Comparator.comparingDouble(setting -> Math.abs(setting.shiftKw())));
    }

    private List<Setting> rungs() {
        List<Setting> settings = new ArrayList<>();
        for (Rung rung : step.getRungs()) {
            int[] modes = arranged(rung.getModes());
            if (modes != null) {
                settings.add(new Setting(
                        modes,
                        rung.getShiftKw(),
                        rung.getPriceEurMwh(),
                        Arrays.equals(modes, modesNow) ? 0 : rung.getResponseS(),
                        rung.getHoldS() > 0));
            }
        }
        return settings;
    }

    /**
     * Returns the option that a directive asks for. An operator gets exactly the actuators that they named, and may
     * stop one early. An actuator that must still rest stays off.
     */
    private Setting asNamed(List<String> names) {
        int[] modes = new int[names.size()];
        int named = 0;
        int resting = 0;
        for (int i = 0; i < modes.length; i++) {
            Pump pump = asset.model().pumps().get(i);
            modes[i] = availability.get(i).getAvailable() ? PumpStatuses.mode(pump, names.get(i)) : Pump.OFF;
            named += modes[i] == Pump.OFF ? 0 : 1;
            if (modes[i] != Pump.OFF
                    && !states.get(i).isRunning()
                    && states.get(i).isLocked(pump.rules())) {
                modes[i] = Pump.OFF;
                resting++;
            }
        }
        return new Setting(modes, resting == 0 ? 0 : step.getSteadyKw() * resting / named, 0, 0, true);
    }

    /**
     * Assigns the named modes to whichever identical actuators may take them now. Returns null if run or rest times
     * forbid these modes.
     */
    private int @Nullable [] arranged(List<String> names) {
        int[] modes = new int[names.size()];
        Arrays.fill(modes, Pump.OFF);
        for (PumpGroup whole : groups) {
            int[] running = new int[whole.size()];
            int[] working = new int[whole.size()];
            int count = 0;
            int size = 0;
            for (int member : whole.members()) {
                int mode = PumpStatuses.mode(whole.pump(), names.get(member));
                if (mode != Pump.OFF) {
                    running[count++] = mode;
                }
                if (availability.get(member).getAvailable()) {
                    working[size++] = member;
                }
            }
            var group = new PumpGroup(whole.pump(), Arrays.copyOf(working, size));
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
