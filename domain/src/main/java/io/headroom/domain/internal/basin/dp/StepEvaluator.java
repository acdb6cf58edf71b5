package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.plant.ActuatorGroup;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.RunRules;
import io.headroom.plant.StepTariff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates the choices that a basin has in one step, from its exact level and the run timer of each pump. One instance
 * is reused from step to step.
 */
public final class StepEvaluator {
    /** The flow that keeps a gate open when the plan needs it in the next step. */
    private static final double MIN_OPEN_GATE_M3S = 0.01;

    private final WaterValue waterValue;
    private final BasinProblem problem;
    private final PumpCombinations pumps;
    private final OperatingPoints operatingPoints;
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
    private BoundaryConditions conditions;
    private int step;
    private double seconds;
    private StepTariff tariff = StepTariff.flat(0);
    private double idlePosition;
    private double cellsPerM3s;
    private double gateCapacityM3s;

    public StepEvaluator(WaterValue waterValue) {
        this.waterValue = waterValue;
        problem = waterValue.problem;
        pumps = waterValue.pumps;
        operatingPoints = new OperatingPoints(pumps);
        queues = new int[pumps.groups.length][];
        flowM3s = zerosShapedLike(operatingPoints.flowM3s);
        powerKw = zerosShapedLike(operatingPoints.flowM3s);
        startEur = zerosShapedLike(operatingPoints.flowM3s);
        runLeftS = zerosShapedLike(operatingPoints.flowM3s);
        restLeftS = zerosShapedLike(operatingPoints.flowM3s);
        pumpedM3s = new double[pumps.combinations.length];
        meanKw = new double[pumpedM3s.length];
        startsEur = new double[pumpedM3s.length];
        state = BasinState.atRest(problem.basin(), 0);
        conditions = problem.conditions().get(0);
    }

    /** Prepares to evaluate the last {@code lengthS} seconds of a step. */
    public void moveTo(int index, double lengthS, BasinState from, BoundaryConditions acting, StepTariff terms) {
        conditions = acting;
        step = index;
        seconds = lengthS;
        state = from;
        tariff = terms;
        Basin basin = problem.basin();

        operatingPoints.evaluateAt(problem, step, basin.headM(from.levelM(), conditions));
        idlePosition = waterValue.grids[step].position(
                basin.storage().volumeM3(from.levelM()) + conditions.inflowM3s() * seconds);
        gateCapacityM3s = basin.gateCapacityM3s(from.levelM(), conditions, from.gateOpen());
        List<ActuatorState> timers = releasedByRatings(from.pumps());
        for (int g = 0; g < queues.length; g++) {
            queues[g] = pumps.groups[g].queue(timers);
            for (int part = 0; part < flowM3s[g].length; part++) {
                updateGroupSetting(g, part, timers);
            }
        }
        OperatingPoints.sumByCombination(flowM3s, pumpedM3s);
        OperatingPoints.sumByCombination(powerKw, meanKw);
        OperatingPoints.sumByCombination(startEur, startsEur);
        cellsPerM3s = seconds / waterValue.grids[step].cellM3;
    }

    /**
     * Returns the cheapest choice. One always exists: the pumps that must run can stay in their present modes, unless a
     * rating has released them from their minimum run.
     */
    public StepChoice bestChoice() {
        int best = -1;
        double minEur = Double.POSITIVE_INFINITY;
        for (int c = 0; c < pumpedM3s.length; c++) {
            if (isAllowed(c)) {
                int next = nextRunState(c);
                double eur = tariff.costEur(meanKw[c], operatingPoints.totalKw[c], seconds)
                        + startsEur[c]
                        + waterValue.costToGoEur(step, next, endPosition(c, next));
                if (best < 0 || eur < minEur) {
                    best = c;
                    minEur = eur;
                }
            }
        }
        return evaluate(best);
    }

    public List<StepChoice> allChoices() {
        List<StepChoice> all = new ArrayList<>();
        for (int c = 0; c < pumpedM3s.length; c++) {
            if (isAllowed(c)) {
                all.add(evaluate(c));
            }
        }
        return all;
    }

    /** Returns the mode index of each pump under the choice. */
    public int[] modes(StepChoice choice) {
        int[] modes = new int[state.pumps().size()];
        for (int g = 0; g < queues.length; g++) {
            pumps.groups[g].assign(
                    queues[g],
                    pumps.groupSettings[g][pumps.combinations[choice.combination()][g]],
                    state.pumps(),
                    modes);
        }
        return modes;
    }

    public BasinState stateAfter(StepChoice choice, int[] modes) {
        ActuatorState[] pumps = new ActuatorState[modes.length];
        Arrays.setAll(pumps, i -> state.pumps().get(i).switchedTo(modes[i]).after(seconds));
        double netM3s = conditions.inflowM3s() - choice.pumpedM3s() - choice.gateM3s();
        return new BasinState(
                problem.basin().levelAfterM(state.levelM(), netM3s, seconds), List.of(pumps), choice.gateM3s() > 0);
    }

    private boolean isAllowed(int combination) {
        return !Double.isNaN(pumpedM3s[combination] + operatingPoints.totalM3s[combination]);
    }

    private StepChoice evaluate(int c) {
        int next = nextRunState(c);
        double position = endPosition(c, next);
        double wantedM3s = (idlePosition - pumpedM3s[c] * cellsPerM3s - position) / cellsPerM3s;
        double gateM3s = Math.min(
                gateCapacityM3s,
                gateCapacityM3s > 0 && mustStayOpen(position) ? Math.max(MIN_OPEN_GATE_M3S, wantedM3s) : wantedM3s);
        return new StepChoice(
                c,
                pumpedM3s[c],
                gateM3s,
                meanKw[c],
                operatingPoints.totalKw[c],
                next,
                position,
                tariff.costEur(meanKw[c], operatingPoints.totalKw[c], seconds),
                startsEur[c] + waterValue.costToGoEur(step, next, position));
    }

    /** Whether a shut gate could not open in the next step, although an open gate could keep discharging. */
    private boolean mustStayOpen(double position) {
        if (step + 1 == problem.steps()) {
            return false;
        }
        Basin basin = problem.basin();
        double levelM = basin.storage().levelM(waterValue.grids[step].volumeM3(position));
        BoundaryConditions next = problem.conditions().get(step + 1);
        return basin.gateCapacityM3s(levelM, next, true) > basin.gateCapacityM3s(levelM, next, false);
    }

    private int nextRunState(int combination) {
        if (waterValue.states.count() == 1) {
            return 0;
        }
        int[] parts = pumps.combinations[combination];
        double runS = 0;
        double restS = 0;
        for (int g = 0; g < parts.length; g++) {
            runS = Math.max(runS, runLeftS[g][parts[g]]);
            restS = Math.max(restS, restLeftS[g][parts[g]]);
        }
        return waterValue.states.runStateOf(waterValue.lineups[combination], runS, restS);
    }

    /** Returns the grid position at which the combination ends the step, with the best flow through the gate. */
    private double endPosition(int combination, int next) {
        double pumpedTo = idlePosition - pumpedM3s[combination] * cellsPerM3s;
        return gateCapacityM3s > 0
                ? waterValue.bestPosition(step, next, pumpedTo - gateCapacityM3s * cellsPerM3s, pumpedTo)
                : pumpedTo;
    }

    private void updateGroupSetting(int g, int part, List<ActuatorState> timers) {
        ActuatorGroup group = pumps.groups[g];
        RunRules rules = group.actuator().rules();
        int[] running = pumps.groupSettings[g][part];
        flowM3s[g][part] = operatingPoints.flowM3s[g][part];
        powerKw[g][part] = operatingPoints.powerKw[g][part];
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
            ActuatorState before = state.pumps().get(member);
            ActuatorState now = before.switchedTo(modes[member]);
            if (now.isRunning()) {
                double lost = 1 - rules.meanOutput(now.ageS(), seconds);
                flowM3s[g][part] -= lost * operatingPoints.modeM3s[g][now.mode()];
                powerKw[g][part] -= lost * operatingPoints.modeKw[g][now.mode()];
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
    private List<ActuatorState> releasedByRatings(List<ActuatorState> pumps) {
        List<ActuatorState> timers = new ArrayList<>(pumps);
        double lockedM3s = 0;
        double lockedKw = 0;
        for (int g = 0; g < queues.length; g++) {
            for (int member : this.pumps.groups[g].members()) {
                ActuatorState pump = pumps.get(member);
                if (pump.isRunning() && Double.isNaN(operatingPoints.modeM3s[g][pump.mode()])) {
                    timers.set(member, withTimerExpired(pump));
                } else if (pump.isRunning()
                        && pump.isLocked(this.pumps.groups[g].actuator().rules())) {
                    lockedM3s += operatingPoints.modeM3s[g][pump.mode()];
                    lockedKw += operatingPoints.modeKw[g][pump.mode()];
                }
            }
        }
        if (lockedKw > problem.limitKw() || lockedM3s > problem.basin().maxPumpedM3s()) {
            timers.replaceAll(pump -> pump.isRunning() ? withTimerExpired(pump) : pump);
        }
        return timers;
    }

    private static ActuatorState withTimerExpired(ActuatorState pump) {
        return pump.after(Double.POSITIVE_INFINITY);
    }

    private static double[][] zerosShapedLike(double[][] table) {
        return Arrays.stream(table).map(row -> new double[row.length]).toArray(double[][]::new);
    }
}
