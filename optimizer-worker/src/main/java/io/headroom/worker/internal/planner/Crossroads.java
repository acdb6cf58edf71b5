package io.headroom.worker.internal.planner;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.PumpGroup;
import io.headroom.domain.internal.basin.PumpState;
import io.headroom.domain.internal.basin.RunRules;
import io.headroom.domain.internal.basin.Weather;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The choices that a basin has in one step, from its exact level and each pump's own timer. Reused from step to step. */
final class Crossroads {
    private final WaterValue value;
    private final Problem problem;
    private final Station station;
    private final Duty duty;
    private final int[][] queues;

    /** By group and part, as means over the step; the flow is NaN where a run time or a rating forbids the part. */
    private final double[][] flowM3s;

    private final double[][] powerKw;
    private final double[][] startEur;

    /** By group and number running: how long a pump must still run, or rest, once the step is over. */
    private final double[][] runLeftS;

    private final double[][] restLeftS;

    private BasinState state;
    private Weather weather;
    private int step;
    private double seconds;
    private Tariff tariff = Tariff.flat(0);
    private double idlePosition;
    private double gateCapacityM3s;

    Crossroads(WaterValue value) {
        this.value = value;
        problem = value.problem;
        station = value.station;
        duty = new Duty(station);
        queues = new int[station.groups.length][];
        flowM3s = sameShape(duty.flowM3s);
        powerKw = sameShape(duty.flowM3s);
        startEur = sameShape(duty.flowM3s);
        runLeftS = sameShape(duty.flowM3s);
        restLeftS = sameShape(duty.flowM3s);
        state = BasinState.atRest(problem.basin(), 0);
        weather = problem.weather().get(0);
    }

    /** Moves to the last {@code lengthS} seconds of a step. */
    void set(int index, double lengthS, BasinState from, Weather acting, Tariff terms) {
        weather = acting;
        step = index;
        seconds = lengthS;
        state = from;
        tariff = terms;
        Basin basin = problem.basin();

        duty.set(problem, step, basin.headM(from.levelM(), weather));
        idlePosition =
                value.grids[step].position(basin.storage().volumeM3(from.levelM()) + weather.inflowM3s() * seconds);
        gateCapacityM3s = basin.gateCapacityM3s(from.levelM(), weather, from.gateOpen());
        List<PumpState> timers = releasedByRatings(from.pumps());
        for (int g = 0; g < queues.length; g++) {
            queues[g] = station.groups[g].queue(timers);
            for (int part = 0; part < flowM3s[g].length; part++) {
                setPart(g, part, timers);
            }
        }
    }

    /** There is always one: the pumps that must run do so in their present modes, or a rating has released them. */
    Choice best() {
        Choice best = null;
        for (int c = 0; c < station.combinations.length; c++) {
            Choice choice = choice(c);
            if (choice != null && (best == null || choice.totalEur() < best.totalEur())) {
                best = choice;
            }
        }
        return requireNonNull(best);
    }

    List<Choice> all() {
        List<Choice> all = new ArrayList<>();
        for (int c = 0; c < station.combinations.length; c++) {
            Choice choice = choice(c);
            if (choice != null) {
                all.add(choice);
            }
        }
        return all;
    }

    /** Each pump's mode index under the choice. */
    int[] modes(Choice choice) {
        int[] modes = new int[state.pumps().size()];
        for (int g = 0; g < queues.length; g++) {
            station.groups[g].assign(
                    queues[g], station.parts[g][station.combinations[choice.combination()][g]], state.pumps(), modes);
        }
        return modes;
    }

    BasinState stateAfter(Choice choice, int[] modes) {
        PumpState[] pumps = new PumpState[modes.length];
        Arrays.setAll(pumps, i -> state.pumps().get(i).switchedTo(modes[i]).after(seconds));
        double netM3s = weather.inflowM3s() - choice.pumpedM3s() - choice.gateM3s();
        return new BasinState(
                problem.basin().levelAfterM(state.levelM(), netM3s, seconds), List.of(pumps), choice.gateM3s() > 0);
    }

    private @Nullable Choice choice(int combination) {
        int[] parts = station.combinations[combination];
        double pumpedM3s = Duty.sum(flowM3s, parts);
        if (Double.isNaN(pumpedM3s)) {
            return null;
        }
        double steadyKw = Duty.sum(duty.powerKw, parts);
        if (steadyKw > problem.limitKw()
                || Duty.sum(duty.flowM3s, parts) > problem.basin().maxPumpedM3s()) {
            return null;
        }
        int next = 0;
        if (value.states.count() > 1) {
            double runS = 0;
            double restS = 0;
            for (int g = 0; g < parts.length; g++) {
                runS = Math.max(runS, runLeftS[g][parts[g]]);
                restS = Math.max(restS, restLeftS[g][parts[g]]);
            }
            next = value.states.stateOf(value.lineups[combination], runS, restS);
        }
        double cellsPerM3s = seconds / value.grids[step].cellM3;
        double pumpedTo = idlePosition - pumpedM3s * cellsPerM3s;
        double position = gateCapacityM3s > 0
                ? Grid.bestPosition(value.after(step, next), pumpedTo - gateCapacityM3s * cellsPerM3s, pumpedTo)
                : pumpedTo;
        double meanKw = Duty.sum(powerKw, parts);
        return new Choice(
                combination,
                pumpedM3s,
                Math.min(gateCapacityM3s, (pumpedTo - position) / cellsPerM3s),
                meanKw,
                steadyKw,
                next,
                position,
                tariff.costEur(meanKw, seconds),
                Duty.sum(startEur, parts) + value.after(step, next, position));
    }

    private void setPart(int g, int part, List<PumpState> timers) {
        PumpGroup group = station.groups[g];
        RunRules rules = group.pump().rules();
        int[] running = station.parts[g][part];
        flowM3s[g][part] = duty.flowM3s[g][part];
        powerKw[g][part] = duty.powerKw[g][part];
        if (rules.equals(RunRules.FREE) || Double.isNaN(flowM3s[g][part])) {
            return;
        }
        if (!group.allows(queues[g], running.length, timers)) {
            flowM3s[g][part] = Double.NaN;
            return;
        }
        int[] modes = new int[timers.size()];
        group.assign(queues[g], running, state.pumps(), modes);
        startEur[g][part] = 0;
        runLeftS[g][part] = 0;
        restLeftS[g][part] = 0;
        for (int member : group.members()) {
            PumpState before = state.pumps().get(member);
            PumpState now = before.switchedTo(modes[member]);
            if (now.isRunning()) {
                double lost = 1 - rules.meanOutput(now.ageS(), seconds);
                flowM3s[g][part] -= lost * duty.modeM3s[g][now.mode()];
                powerKw[g][part] -= lost * duty.modeKw[g][now.mode()];
                startEur[g][part] += before.isRunning() ? 0 : rules.startCostEur();
                runLeftS[g][part] = Math.max(runLeftS[g][part], rules.minRunS() - now.ageS() - seconds);
            } else {
                restLeftS[g][part] = Math.max(restLeftS[g][part], rules.minRestS() - now.ageS() - seconds);
            }
        }
    }

    /** A pump that cannot go on as it is, for its head, an outage or the station's limits, may stop early. */
    private List<PumpState> releasedByRatings(List<PumpState> pumps) {
        List<PumpState> timers = new ArrayList<>(pumps);
        double lockedM3s = 0;
        double lockedKw = 0;
        for (int g = 0; g < queues.length; g++) {
            for (int member : station.groups[g].members()) {
                PumpState pump = pumps.get(member);
                if (pump.isRunning() && Double.isNaN(duty.modeM3s[g][pump.mode()])) {
                    timers.set(member, released(pump));
                } else if (pump.isRunning()
                        && pump.isLocked(station.groups[g].pump().rules())) {
                    lockedM3s += duty.modeM3s[g][pump.mode()];
                    lockedKw += duty.modeKw[g][pump.mode()];
                }
            }
        }
        if (lockedKw > problem.limitKw() || lockedM3s > problem.basin().maxPumpedM3s()) {
            timers.replaceAll(pump -> pump.isRunning() ? released(pump) : pump);
        }
        return timers;
    }

    private static PumpState released(PumpState pump) {
        return pump.after(Double.POSITIVE_INFINITY);
    }

    private static double[][] sameShape(double[][] table) {
        return Arrays.stream(table).map(row -> new double[row.length]).toArray(double[][]::new);
    }
}
