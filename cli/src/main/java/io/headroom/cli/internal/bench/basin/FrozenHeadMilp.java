package io.headroom.cli.internal.bench.basin;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.worker.internal.pool.OrTools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * A basin's problem as a mixed-integer linear programme, made linear in the usual way: every head is frozen at the
 * middle of the band. Each distinct pump mode gets one integer count for each step. Like the reference case, the model
 * has flat tariffs and no run times.
 */
public final class FrozenHeadMilp {
    private static final double RELATIVE_GAP = 0.005;

    /** The penalty on a breach, which keeps a storm solvable. It is far above the cost of pumping a millimetre. */
    private static final double BREACH_EUR_MM = 1e5;

    /** The back ends of OR-Tools that solve mixed-integer problems. */
    public enum BackEnd {
        HIGHS,
        SCIP,
        CBC
    }

    /** A mode with its range of head. All pumps that have the same curves and range share one count for that mode. */
    record ModeClass(ActuatorMode mode, double minHeadM, double maxHeadM) {}

    /**
     * A solution, on the frozen head.
     *
     * @param counts by step: how many pumps run in each mode
     */
    public record Solution(double costEur, List<Map<ActuatorMode, Integer>> counts, double[] endLevelsM) {}

    private final BasinProblem problem;
    private final Basin basin;
    private final MPSolver solver;
    private final Map<ModeClass, Set<String>> pumpsByModeClass = new LinkedHashMap<>();
    private final List<Map<ModeClass, MPVariable>> running = new ArrayList<>();

    private final List<MPVariable> levels = new ArrayList<>();

    private FrozenHeadMilp(BasinProblem problem, MPSolver solver) {
        this.problem = problem;
        this.solver = solver;
        basin = problem.basin();
        for (Actuator actuator : basin.pumps()) {
            actuator.modes()
                    .forEach(mode -> pumpsByModeClass
                            .computeIfAbsent(
                                    new ModeClass(mode, actuator.minHeadM(), actuator.maxHeadM()),
                                    modeClass -> new TreeSet<>())
                            .add(actuator.id()));
        }
    }

    /**
     * Solves the problem, or returns empty if the back end has not closed the gap by the deadline. The band is made
     * soft only if it cannot be kept.
     */
    public static Optional<Solution> solve(
            BasinProblem problem, double startLevelM, BackEnd backEnd, Duration deadline) {
        OrTools.load();
        for (boolean isSoft : new boolean[] {false, true}) {
            MPSolver solver = MPSolver.createSolver(backEnd.name());
            try {
                var model = new FrozenHeadMilp(problem, solver);
                for (int step = 0; step < problem.steps(); step++) {
                    model.addStep(step, startLevelM, isSoft);
                }
                MPSolver.ResultStatus status = model.solve(backEnd, deadline);
                if (status != MPSolver.ResultStatus.INFEASIBLE) {
                    return status == MPSolver.ResultStatus.OPTIMAL ? Optional.of(model.solution()) : Optional.empty();
                }
            } finally {
                solver.delete();
            }
        }
        return Optional.empty();
    }

    /** Adds the variables and constraints of one step. Levels are in mm, which keeps the coefficients near 1. */
    private void addStep(int step, double startLevelM, boolean isSoft) {
        Band band = problem.bandAfter(step);
        BoundaryConditions boundary = problem.conditions().get(step);
        double midM = (band.low() + band.high()) / 2;
        double headM = basin.headM(midM, boundary);
        double mmPerM3s = 1000.0 * problem.stepS() / basin.storage().areaM2(midM);
        double highM = step == problem.steps() - 1
                ? Math.min(band.high(), problem.maxEndLevelM().orElse(band.high()))
                : band.high();

        MPVariable level = solver.makeNumVar(1000 * band.low(), isSoft ? MPSolver.infinity() : 1000 * highM, "");
        if (isSoft) {
            MPVariable breach = solver.makeNumVar(0, MPSolver.infinity(), "");
            MPConstraint ceiling = solver.makeConstraint(-MPSolver.infinity(), 1000 * highM);
            ceiling.setCoefficient(level, 1);
            ceiling.setCoefficient(breach, -1);
            solver.objective().setCoefficient(breach, BREACH_EUR_MM);
        }

        double givenMm = boundary.inflowM3s() * mmPerM3s + (step == 0 ? 1000 * startLevelM : 0);
        MPConstraint balance = solver.makeConstraint(givenMm, givenMm);
        balance.setCoefficient(level, 1);
        if (step > 0) {
            balance.setCoefficient(levels.get(step - 1), -1);
        }
        MPVariable gate = solver.makeNumVar(0, basin.gateCapacityM3s(midM, boundary, false), "");
        balance.setCoefficient(gate, mmPerM3s);

        Map<ModeClass, MPVariable> counts = new LinkedHashMap<>();
        MPConstraint flowLimit = solver.makeConstraint(-MPSolver.infinity(), basin.maxPumpedM3s());
        pumpsByModeClass.forEach((modeClass, pumps) -> {
            if (headM >= modeClass.minHeadM && headM <= modeClass.maxHeadM && modeClass.mode.flowM3s(headM) > 0) {
                MPVariable variable = solver.makeIntVar(0, pumps.size(), "");
                balance.setCoefficient(variable, modeClass.mode.flowM3s(headM) * mmPerM3s);
                flowLimit.setCoefficient(variable, modeClass.mode.flowM3s(headM));
                solver.objective()
                        .setCoefficient(
                                variable,
                                problem.tariffs().get(step).costEur(modeClass.mode.powerKw(headM), problem.stepS()));
                counts.put(modeClass, variable);
            }
        });
        // A pump runs in one mode at a time, so the counts of the modes that only these pumps have are limited
        // together.
        for (Set<String> pumps : new LinkedHashSet<>(pumpsByModeClass.values())) {
            MPConstraint onePerPump = solver.makeConstraint(-MPSolver.infinity(), pumps.size());
            counts.forEach((modeClass, variable) -> {
                if (pumps.containsAll(pumpsByModeClass.get(modeClass))) {
                    onePerPump.setCoefficient(variable, 1);
                }
            });
        }
        running.add(counts);

        levels.add(level);
    }

    private MPSolver.ResultStatus solve(BackEnd backEnd, Duration deadline) {
        solver.objective().setMinimization();
        solver.setTimeLimit(deadline.toMillis());
        if (backEnd == BackEnd.HIGHS) {
            // HiGHS ignores the common parameters for the gap and for silencing its output.
            solver.setSolverSpecificParametersAsString("output_flag=false\nthreads=1\nmip_rel_gap=" + RELATIVE_GAP);
        }
        var parameters = new MPSolverParameters();
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, RELATIVE_GAP);
        return solver.solve(parameters);
    }

    private Solution solution() {
        List<Map<ActuatorMode, Integer>> counts = new ArrayList<>();
        for (Map<ModeClass, MPVariable> step : running) {
            Map<ActuatorMode, Integer> byMode = new HashMap<>();
            step.forEach((modeClass, variable) ->
                    byMode.merge(modeClass.mode, (int) Math.round(variable.solutionValue()), Integer::sum));
            counts.add(byMode);
        }
        return new Solution(
                solver.objective().value(),
                counts,
                levels.stream()
                        .mapToDouble(level -> level.solutionValue() / 1000)
                        .toArray());
    }
}
