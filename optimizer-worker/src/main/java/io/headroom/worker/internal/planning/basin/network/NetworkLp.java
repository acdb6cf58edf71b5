package io.headroom.worker.internal.planning.basin.network;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.worker.internal.pool.OrTools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A network as a linear programme in blocks of an hour. Heads and falls are fixed at those of an earlier simulation.
 */
final class NetworkLp {
    private static final int BLOCK_STEPS = Quarters.PER_HOUR;
    /** The unit of the volume variables, which keeps the coefficients near 1. */
    private static final double UNIT_M3 = 3600;
    /**
     * A small cost on gate and sluice flows, as a share of the cost of a lift. It keeps them shut when nothing is
     * gained.
     */
    private static final double GATE_WEAR = 1e-4;

    private static final double HEAD_DELTA_M = 0.02;
    private static final int MAX_ITERATIONS = 200_000;

    /**
     * The solution of the linear programme.
     *
     * @param flows the solution's flows, simulated on the exact physics
     * @param waterEurM3 by step and basin: what one more m³ there costs the whole network
     */
    record Proposal(NetworkFlows flows, double[][] waterEurM3) {}

    private final NetworkProblem networkProblem;
    private final LevelCosts costs;
    private final NetworkFlows linearisationPoint;
    private final MPSolver solver;
    private final int blocks;
    /** By block and basin: the water balance. */
    private final MPConstraint[][] balances;

    private final MPVariable[][] volumes;
    private final List<List<MPVariable>> discharges = new ArrayList<>();
    /** By block and sluice: the volume in the sluice's own direction, and the volume in the opposite direction. */
    private final MPVariable[][][] sluiced;

    private NetworkLp(
            NetworkProblem networkProblem, LevelCosts costs, NetworkFlows linearisationPoint, MPSolver solver) {
        this.networkProblem = networkProblem;
        this.costs = costs;
        this.linearisationPoint = linearisationPoint;
        this.solver = solver;
        blocks = (networkProblem.steps() + BLOCK_STEPS - 1) / BLOCK_STEPS;
        balances = new MPConstraint[blocks][networkProblem.basinCount()];
        volumes = new MPVariable[blocks][networkProblem.basinCount()];
        sluiced = new MPVariable[blocks][networkProblem.network().sluices().size()][];
    }

    /** Solves the programme. Returns empty if the solver finds no optimum within its work limit and the time left. */
    static Optional<Proposal> solve(
            NetworkProblem networkProblem, LevelCosts costs, NetworkFlows around, Duration left) {
        OrTools.load();
        MPSolver solver = MPSolver.createSolver("GLOP");
        try {
            solver.setSolverSpecificParametersAsString(
                    "max_number_of_iterations: " + MAX_ITERATIONS + " use_dual_simplex: true");
            solver.setTimeLimit(Math.max(1, left.toMillis()));
            return new NetworkLp(networkProblem, costs, around, solver).solve();
        } finally {
            solver.delete();
        }
    }

    private Optional<Proposal> solve() {
        for (int block = 0; block < blocks; block++) {
            for (int member = 0; member < networkProblem.basinCount(); member++) {
                addBalance(block, member);
            }
            for (int member = 0; member < networkProblem.basinCount(); member++) {
                discharges.add(addOutlets(block, member));
            }
            for (int sluice = 0; sluice < sluiced[block].length; sluice++) {
                sluiced[block][sluice] = addSluice(block, sluice);
            }
        }
        solver.objective().setMinimization();
        if (solver.solve() != MPSolver.ResultStatus.OPTIMAL) {
            return Optional.empty();
        }
        double[][] waterEurM3 = new double[networkProblem.steps()][networkProblem.basinCount()];
        for (int step = 0; step < networkProblem.steps(); step++) {
            MPConstraint[] row = balances[step / BLOCK_STEPS];
            Arrays.setAll(waterEurM3[step], member -> row[member].dualValue() / UNIT_M3);
        }
        return Optional.of(new Proposal(
                NetworkFlows.simulate(
                        networkProblem,
                        this::sluicedM3s,
                        (member, step, levelM, boundary) -> toM3s(
                                discharges.get(step / BLOCK_STEPS * networkProblem.basinCount() + member).stream()
                                        .mapToDouble(MPVariable::solutionValue)
                                        .sum(),
                                step / BLOCK_STEPS)),
                waterEurM3));
    }

    /** Spreads a block's volume over those of its steps in which the water falls in that direction. */
    private double sluicedM3s(int sluice, int step, double[] levelsM) {
        MPVariable way = sluiced[step / BLOCK_STEPS][sluice][
                networkProblem.sluiceCapacityM3s(sluice, step, levelsM) < 0 ? 1 : 0];
        return way.ub() > 0
                ? way.solutionValue()
                        / way.ub()
                        * networkProblem.sluiceCapacityM3s(
                                sluice, step, linearisationPoint.levelsM()[step])
                : 0;
    }

    private void addBalance(int block, int member) {
        StorageCurve storage = networkProblem.basin(member).storage();
        double startM3 = storage.volumeM3(networkProblem.starts().get(member).levelM());
        double inflow = steps(block)
                        .mapToDouble(step -> networkProblem
                                .problems()
                                .get(member)
                                .conditions()
                                .get(step)
                                .inflowM3s())
                        .sum()
                * Quarters.SECONDS
                / UNIT_M3;
        MPVariable volume = solver.makeNumVar(-MPSolver.infinity(), MPSolver.infinity(), "");
        volumes[block][member] = volume;
        balances[block][member] = solver.makeConstraint(inflow, inflow);
        balances[block][member].setCoefficient(volume, 1);
        if (block > 0) {
            balances[block][member].setCoefficient(volumes[block - 1][member], -1);
        }
        for (LevelCosts.Hinge hinge : costs.hinges(member, lastStep(block))) {
            MPConstraint beyond =
                    solver.makeConstraint(-MPSolver.infinity(), hinge.side() * (hinge.volumeM3() - startM3) / UNIT_M3);
            beyond.setCoefficient(volume, hinge.side());
            beyond.setCoefficient(addVolumeVariable(MPSolver.infinity(), hinge.eurM3() * BLOCK_STEPS), -1);
        }
        addCost(volume, block == blocks - 1 ? costs.terminalEurM3(member) : 0);
    }

    private List<MPVariable> addOutlets(int block, int member) {
        BasinProblem problem = networkProblem.problems().get(member);
        int receiver = networkProblem.network().receiverIndexOf(member);
        List<PumpSupplyCurve.Segment> offers = new ArrayList<>();
        double gateM3 = 0;
        double headEurM = 0;
        for (int step : steps(block).toArray()) {
            double levelM = linearisationPoint.levelsM()[step][member];
            BoundaryConditions boundary =
                    networkProblem.conditions(member, step, linearisationPoint.levelsM()[step]);
            double headM = problem.basin().headM(levelM, boundary);
            List<PumpSupplyCurve.Segment> here = PumpSupplyCurve.inStep(problem, step, headM);
            offers.addAll(here);
            double gateM3s = problem.basin().gateCapacityM3s(levelM, boundary, false);
            gateM3 += gateM3s * Quarters.SECONDS;
            double dearerEurM3 = PumpSupplyCurve.meanEurM3(PumpSupplyCurve.inStep(problem, step, headM + HEAD_DELTA_M))
                    - PumpSupplyCurve.meanEurM3(here);
            headEurM += gateM3s > 0 || Double.isNaN(dearerEurM3)
                    ? 0
                    : dearerEurM3 / HEAD_DELTA_M * linearisationPoint.dischargedM3s()[step][member] * Quarters.SECONDS;
        }
        // A higher level lowers the basin's own head, and raises the head of the stations that lift into the basin.
        addCost(volumes[block][member], -headEurM / costs.areaM2(member));
        if (receiver != BasinNetwork.OUTSIDE) {
            addCost(volumes[block][receiver], headEurM / costs.areaM2(receiver));
        }
        List<MPVariable> outlets = new ArrayList<>(List.of(addVolumeVariable(gateM3, GATE_WEAR * costs.liftEurM3)));
        PumpSupplyCurve.mergeIntoSlices(offers)
                .forEach(segment -> outlets.add(addVolumeVariable(segment.m3(), segment.eurM3())));
        outlets.forEach(outlet -> addTransfer(block, outlet, member, receiver));
        return outlets;
    }

    private MPVariable[] addSluice(int block, int index) {
        Sluice sluice = networkProblem.network().sluices().get(index);
        int from = networkProblem.network().indexOf(sluice.from());
        int to = networkProblem.network().indexOf(sluice.to());
        MPVariable[] ways = IntStream.of(1, -1)
                .mapToObj(way -> addVolumeVariable(
                        Quarters.SECONDS
                                * steps(block)
                                        .mapToDouble(step -> Math.max(
                                                0,
                                                way
                                                        * networkProblem.sluiceCapacityM3s(
                                                                index,
                                                                step,
                                                                linearisationPoint
                                                                        .levelsM()[step])))
                                        .sum(),
                        GATE_WEAR * costs.liftEurM3))
                .toArray(MPVariable[]::new);
        addTransfer(block, ways[0], from, to);
        addTransfer(block, ways[1], to, from);
        return ways;
    }

    private void addTransfer(int block, MPVariable water, int from, int to) {
        balances[block][from].setCoefficient(water, 1);
        if (to != BasinNetwork.OUTSIDE) {
            balances[block][to].setCoefficient(water, -1);
        }
    }

    private MPVariable addVolumeVariable(double maxM3, double eurM3) {
        MPVariable water = solver.makeNumVar(0, maxM3 / UNIT_M3, "");
        addCost(water, eurM3);
        return water;
    }

    private void addCost(MPVariable water, double eurM3) {
        solver.objective().setCoefficient(water, solver.objective().getCoefficient(water) + eurM3 * UNIT_M3);
    }

    private double toM3s(double units, int block) {
        return units * UNIT_M3 / (steps(block).count() * Quarters.SECONDS);
    }

    private IntStream steps(int block) {
        return IntStream.rangeClosed(block * BLOCK_STEPS, lastStep(block));
    }

    private int lastStep(int block) {
        return Math.min(networkProblem.steps(), (block + 1) * BLOCK_STEPS) - 1;
    }
}
