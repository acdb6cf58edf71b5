package io.headroom.worker.internal.network;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.worker.internal.planner.Problem;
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
final class Programme {
    private static final int BLOCK = Quarters.PER_HOUR;
    /** The unit of the volume variables, which keeps the coefficients near 1. */
    private static final double UNIT_M3 = 3600;
    /**
     * A small cost on gate and sluice flows, as a share of the cost of a lift. It keeps them shut when nothing is
     * gained.
     */
    private static final double GATE_WEAR = 1e-4;

    private static final double HEAD_NUDGE_M = 0.02;
    private static final int MOST_ITERATIONS = 200_000;

    /**
     * The solution of the linear programme.
     *
     * @param flows the solution's flows, simulated on the exact physics
     * @param waterEurM3 by step and basin: what one more m³ there costs the whole network
     */
    record Proposal(Flows flows, double[][] waterEurM3) {}

    private final Web web;
    private final LevelCosts costs;
    private final Flows around;
    private final MPSolver solver;
    private final int blocks;
    /** By block and basin: the water balance. */
    private final MPConstraint[][] balances;

    private final MPVariable[][] volumes;
    private final List<List<MPVariable>> discharges = new ArrayList<>();
    /** By block and sluice: the volume in the sluice's own direction, and the volume in the opposite direction. */
    private final MPVariable[][][] sluiced;

    private Programme(Web web, LevelCosts costs, Flows around, MPSolver solver) {
        this.web = web;
        this.costs = costs;
        this.around = around;
        this.solver = solver;
        blocks = (web.steps() + BLOCK - 1) / BLOCK;
        balances = new MPConstraint[blocks][web.size()];
        volumes = new MPVariable[blocks][web.size()];
        sluiced = new MPVariable[blocks][web.network().sluices().size()][];
    }

    /** Solves the programme. Returns empty if the solver finds no optimum within its work limit and the time left. */
    static Optional<Proposal> solve(Web web, LevelCosts costs, Flows around, Duration left) {
        OrTools.load();
        MPSolver solver = MPSolver.createSolver("GLOP");
        try {
            solver.setSolverSpecificParametersAsString(
                    "max_number_of_iterations: " + MOST_ITERATIONS + " use_dual_simplex: true");
            solver.setTimeLimit(Math.max(1, left.toMillis()));
            return new Programme(web, costs, around, solver).solve();
        } finally {
            solver.delete();
        }
    }

    private Optional<Proposal> solve() {
        for (int block = 0; block < blocks; block++) {
            for (int place = 0; place < web.size(); place++) {
                addBalance(block, place);
            }
            for (int place = 0; place < web.size(); place++) {
                discharges.add(addOutlets(block, place));
            }
            for (int sluice = 0; sluice < sluiced[block].length; sluice++) {
                sluiced[block][sluice] = addSluice(block, sluice);
            }
        }
        solver.objective().setMinimization();
        if (solver.solve() != MPSolver.ResultStatus.OPTIMAL) {
            return Optional.empty();
        }
        double[][] waterEurM3 = new double[web.steps()][web.size()];
        for (int step = 0; step < web.steps(); step++) {
            MPConstraint[] row = balances[step / BLOCK];
            Arrays.setAll(waterEurM3[step], place -> row[place].dualValue() / UNIT_M3);
        }
        return Optional.of(new Proposal(
                Flows.of(
                        web,
                        this::sluicedM3s,
                        (place, step, levelM, weather) -> m3s(
                                discharges.get(step / BLOCK * web.size() + place).stream()
                                        .mapToDouble(MPVariable::solutionValue)
                                        .sum(),
                                step / BLOCK)),
                waterEurM3));
    }

    /** Spreads a block's volume over those of its steps in which the water falls in that direction. */
    private double sluicedM3s(int sluice, int step, double[] levelsM) {
        MPVariable way = sluiced[step / BLOCK][sluice][web.sluiceCapacityM3s(sluice, step, levelsM) < 0 ? 1 : 0];
        return way.ub() > 0
                ? way.solutionValue() / way.ub() * web.sluiceCapacityM3s(sluice, step, around.levelsM()[step])
                : 0;
    }

    private void addBalance(int block, int place) {
        Storage storage = web.basin(place).storage();
        double startM3 = storage.volumeM3(web.starts().get(place).levelM());
        double inflow = steps(block)
                        .mapToDouble(step ->
                                web.problems().get(place).weather().get(step).inflowM3s())
                        .sum()
                * Quarters.SECONDS
                / UNIT_M3;
        MPVariable volume = solver.makeNumVar(-MPSolver.infinity(), MPSolver.infinity(), "");
        volumes[block][place] = volume;
        balances[block][place] = solver.makeConstraint(inflow, inflow);
        balances[block][place].setCoefficient(volume, 1);
        if (block > 0) {
            balances[block][place].setCoefficient(volumes[block - 1][place], -1);
        }
        for (LevelCosts.Hinge hinge : costs.hinges(place, lastStep(block))) {
            MPConstraint beyond =
                    solver.makeConstraint(-MPSolver.infinity(), hinge.side() * (hinge.volumeM3() - startM3) / UNIT_M3);
            beyond.setCoefficient(volume, hinge.side());
            beyond.setCoefficient(priced(MPSolver.infinity(), hinge.eurM3() * BLOCK), -1);
        }
        charge(volume, block == blocks - 1 ? costs.leftoverEurM3(place) : 0);
    }

    private List<MPVariable> addOutlets(int block, int place) {
        Problem problem = web.problems().get(place);
        int receiver = web.network().receiverOf(place);
        List<PumpOffers.Offer> offers = new ArrayList<>();
        double gateM3 = 0;
        double headEurM = 0;
        for (int step : steps(block).toArray()) {
            double levelM = around.levelsM()[step][place];
            Weather weather = web.weather(place, step, around.levelsM()[step]);
            double headM = problem.basin().headM(levelM, weather);
            List<PumpOffers.Offer> here = PumpOffers.inStep(problem, step, headM);
            offers.addAll(here);
            double gateM3s = problem.basin().gateCapacityM3s(levelM, weather, false);
            gateM3 += gateM3s * Quarters.SECONDS;
            double dearerEurM3 = PumpOffers.meanEurM3(PumpOffers.inStep(problem, step, headM + HEAD_NUDGE_M))
                    - PumpOffers.meanEurM3(here);
            headEurM += gateM3s > 0 || Double.isNaN(dearerEurM3)
                    ? 0
                    : dearerEurM3 / HEAD_NUDGE_M * around.dischargedM3s()[step][place] * Quarters.SECONDS;
        }
        // A higher level lowers the basin's own head, and raises the head of the stations that lift into the basin.
        charge(volumes[block][place], -headEurM / costs.areaM2(place));
        if (receiver != Network.OUTSIDE) {
            charge(volumes[block][receiver], headEurM / costs.areaM2(receiver));
        }
        List<MPVariable> outlets = new ArrayList<>(List.of(priced(gateM3, GATE_WEAR * costs.liftEurM3)));
        PumpOffers.sliced(offers).forEach(offer -> outlets.add(priced(offer.m3(), offer.eurM3())));
        outlets.forEach(outlet -> link(block, outlet, place, receiver));
        return outlets;
    }

    private MPVariable[] addSluice(int block, int index) {
        Sluice sluice = web.network().sluices().get(index);
        int from = web.network().placeOf(sluice.from());
        int to = web.network().placeOf(sluice.to());
        MPVariable[] ways = IntStream.of(1, -1)
                .mapToObj(way -> priced(
                        Quarters.SECONDS
                                * steps(block)
                                        .mapToDouble(step -> Math.max(
                                                0, way * web.sluiceCapacityM3s(index, step, around.levelsM()[step])))
                                        .sum(),
                        GATE_WEAR * costs.liftEurM3))
                .toArray(MPVariable[]::new);
        link(block, ways[0], from, to);
        link(block, ways[1], to, from);
        return ways;
    }

    private void link(int block, MPVariable water, int from, int to) {
        balances[block][from].setCoefficient(water, 1);
        if (to != Network.OUTSIDE) {
            balances[block][to].setCoefficient(water, -1);
        }
    }

    private MPVariable priced(double mostM3, double eurM3) {
        MPVariable water = solver.makeNumVar(0, mostM3 / UNIT_M3, "");
        charge(water, eurM3);
        return water;
    }

    private void charge(MPVariable water, double eurM3) {
        solver.objective().setCoefficient(water, solver.objective().getCoefficient(water) + eurM3 * UNIT_M3);
    }

    private double m3s(double units, int block) {
        return units * UNIT_M3 / (steps(block).count() * Quarters.SECONDS);
    }

    private IntStream steps(int block) {
        return IntStream.rangeClosed(block * BLOCK, lastStep(block));
    }

    private int lastStep(int block) {
        return Math.min(web.steps(), (block + 1) * BLOCK) - 1;
    }
}
