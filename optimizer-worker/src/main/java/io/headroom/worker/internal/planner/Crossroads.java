package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.PumpGroup;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.RunRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates the choices that a basin has in one step, from its exact level and the run timer of each pump. One instance
 * is reused from step to step.
 */
final class Crossroads {
    /** The flow that keeps a gate open when the plan needs it in the next step. */
    private static final double AJAR_M3S = 0.01;

    private final WaterValue value;
    private final Problem problem;
    private final Station station;
    private final Duty duty;
    private final int[][] queues;

    /**
     * By group and group setting: the mean flow over the step, or NaN where a run time or a rating forbids the setting.
     * The next two tables have the same layout.
     */
    private final double[][] flowM3s;

    private final double[][] powerKw;
    private final double[][] startEur;

    /**
     * By group and group setting: how long a pump must still run after the step. The next table does so for resting.
     */
    private final double[][] runLeftS;

    private final double[][] restLeftS;

    /** By combination: the flow summed over the groups. The next two arrays sum the power and the start costs. */
    private final double[] pumpedM3s;

    private final double[] meanKw;
    private final double[] startsEur;

    private BasinState state;
    private Weather weather;
    private int step;
    private double seconds;
    private Tariff tariff = Tariff.flat(0);
    private double idlePosition;
    private double cellsPerM3s;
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
        pumpedM3s = new double[station.combinations.length];
        meanKw = new double[pumpedM3s.length];
        startsEur = new double[pumpedM3s.length];
        state = BasinState.atRest(problem.basin(), 0);
        weather = problem.weather().get(0);
    }

    /** Prepares to evaluate the last {@code lengthS} seconds of a step. */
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
        Duty.sumUp(flowM3s, pumpedM3s);
        Duty.sumUp(powerKw, meanKw);
        Duty.sumUp(startEur, startsEur);
        cellsPerM3s = seconds / value.grids[step].cellM3;
    }

    /**
     * Returns the cheapest choice. One always exists: the pumps that must run can stay in their present modes, unless a
     * rating has released them from their minimum run.
     */
    Choice best() {
        int best = -1;
        double leastEur = Double.POSITIVE_INFINITY;
        for (int c = 0; c < pumpedM3s.length; c++) {
            if (isAllowed(c)) {
                int next = nextState(c);
                double eur = tariff.costEur(meanKw[c], duty.totalKw[c], seconds)
                        + startsEur[c]
                        + value.after(step, next, position(c, next));
                if (best < 0 || eur < leastEur) {
                    best = c;
                    leastEur = eur;
                }
            }
        }
        return choice(best);
    }

    List<Choice> all() {
        List<Choice> all = new ArrayList<>();
        for (int c = 0; c < pumpedM3s.length; c++) {
            if (isAllowed(c)) {
                all.add(choice(c));
            }
        }
        return all;
    }

    /** Returns the mode index of each pump under the choice. */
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

    private boolean isAllowed(int combination) {
        return !Double.isNaN(pumpedM3s[combination] + duty.totalM3s[combination]);
    }

    private Choice choice(int c) {
        int next = nextState(c);
        double position = position(c, next);
        double wantedM3s = (idlePosition - pumpedM3s[c] * cellsPerM3s - position) / cellsPerM3s;
        double gateM3s = Math.min(
                gateCapacityM3s,
                gateCapacityM3s > 0 && mustStayOpen(position) ? Math.max(AJAR_M3S, wantedM3s) : wantedM3s);
        return new Choice(
                c,
                pumpedM3s[c],
                gateM3s,
                meanKw[c],
                duty.totalKw[c],
                next,
                position,
                tariff.costEur(meanKw[c], duty.totalKw[c], seconds),
                startsEur[c] + value.after(step, next, position));
    }

    /** Whether a shut gate could not open in the next step, although an open gate could keep discharging. */
    private boolean mustStayOpen(double position) {
        if (step + 1 == problem.steps()) {
            return false;
        }
        Basin basin = problem.basin();
        double levelM = basin.storage().levelM(value.grids[step].volumeM3(position));
        Weather next = problem.weather().get(step + 1);
        return basin.gateCapacityM3s(levelM, next, true) > basin.gateCapacityM3s(levelM, next, false);
    }

    private int nextState(int combination) {
        if (value.states.count() == 1) {
            return 0;
        }
        int[] parts = station.combinations[combination];
        double runS = 0;
        double restS = 0;
        for (int g = 0; g < parts.length; g++) {
            runS = Math.max(runS, runLeftS[g][parts[g]]);
            restS = Math.max(restS, restLeftS[g][parts[g]]);
        }
        return value.states.stateOf(value.lineups[combination], runS, restS);
    }

    /** Returns the grid position at which the combination ends the step, with the best flow through the gate. */
    private double position(int combination, int next) {
        double pumpedTo = idlePosition - pumpedM3s[combination] * cellsPerM3s;
        return gateCapacityM3s > 0
                ? value.bestPosition(step, next, pumpedTo - gateCapacityM3s * cellsPerM3s, pumpedTo)
                : pumpedTo;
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

    /**
     * Returns the pumps' states with the minimum run lifted for each pump that cannot continue, because of its head, an
     * outage or the station's limits.
     */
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
