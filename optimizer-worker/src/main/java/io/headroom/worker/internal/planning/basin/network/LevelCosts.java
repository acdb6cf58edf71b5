package io.headroom.worker.internal.planning.basin.network;

import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.plant.Band;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the levels of a network cost. The linear programme and the comparison of joint plans use the same costs. */
final class LevelCosts {
    /** This and the next three weights are costs for each m³ and step, as multiples of the cost of lifting a m³. */
    private static final double OUTSIDE_BAND = 1_000;

    private static final double INSIDE_SAFETY_MARGIN = 2;
    private static final double INSIDE_FORECAST_MARGIN = 0.01;
    /** A lake without pumps is kept near its target, to leave room for a storm beyond the horizon. */
    private static final double OFF_TARGET = 2e-4;
    /**
     * Scales the weights of a basin that discharges into another. Its planner keeps its own band first, so the linear
     * programme must not count on flooding it for the sake of the basin downstream.
     */
    private static final double UPSTREAM_FACTOR = 4;

    private static final double NOMINAL_LIFT_MWH_M3 = 1e-5;
    private static final double MIN_PRICE_EUR_MWH = 20;

    /** A cost for each m³ beyond a volume. The side is 1 for a cost above that volume, and -1 for a cost below it. */
    record Hinge(double volumeM3, int side, double eurM3) {}

    /** The nominal cost of lifting a m³. */
    final double liftEurM3;

    private final NetworkProblem networkProblem;
    private final double largestM2;
    private final double[] terminalEurM3;

    /** Takes the value of water at the horizon from {@code plans}, which were made for the basins one by one. */
    LevelCosts(NetworkProblem networkProblem, List<List<PlannedStep>> plans) {
        this.networkProblem = networkProblem;
        liftEurM3 = NOMINAL_LIFT_MWH_M3
                * Math.max(
                        MIN_PRICE_EUR_MWH,
                        networkProblem.problems().get(0).tariffs().stream()
                                .mapToDouble(tariff -> Math.abs(tariff.midEurMwh()))
                                .average()
                                .orElseThrow());
        largestM2 = IntStream.range(0, networkProblem.basinCount())
                .mapToDouble(this::areaM2)
                .max()
                .orElseThrow();
        terminalEurM3 = new double[networkProblem.basinCount()];
        for (int member = networkProblem.basinCount() - 1; member >= 0; member--) {
            int receiver = networkProblem.network().receiverIndexOf(member);
            terminalEurM3[member] = Math.max(
                            0,
                            Math.min(
                                    3 * liftEurM3,
                                    plans.get(member)
                                            .get(networkProblem.steps() - 1)
                                            .waterEurM3()))
                    + (receiver == BasinNetwork.OUTSIDE ? 0 : terminalEurM3[receiver]);
        }
    }

    /** Returns what it will cost, after the horizon, to lift a m³ from this basin out of the network. */
    double terminalEurM3(int member) {
        return terminalEurM3[member];
    }

    /** Returns the costs on a basin's volume at the end of a step. */
    List<Hinge> hinges(int member, int step) {
        BasinProblem problem = networkProblem.problems().get(member);
        StorageCurve storage = problem.basin().storage();
        Band band = problem.basin().bands().at(problem.timeOf(step + 1));
        Band inner = problem.bandAfter(step);
        // The same water does more harm in a small basin.
        double weight = liftEurM3
                * Math.sqrt(largestM2 / areaM2(member))
                * (networkProblem.network().receiverIndexOf(member) == BasinNetwork.OUTSIDE ? 1 : UPSTREAM_FACTOR);
        List<Hinge> hinges = new ArrayList<>(List.of(
                new Hinge(storage.volumeM3(band.high()), 1, OUTSIDE_BAND * weight),
                new Hinge(storage.volumeM3(band.low()), -1, OUTSIDE_BAND * weight),
                new Hinge(storage.volumeM3(inner.high()), 1, INSIDE_SAFETY_MARGIN * weight),
                new Hinge(storage.volumeM3(inner.low()), -1, INSIDE_SAFETY_MARGIN * weight)));
        if (problem.forecastMarginM()[step] > 0) {
            hinges.add(new Hinge(
                    storage.volumeM3(inner.high() - problem.forecastMarginM()[step]),
                    1,
                    INSIDE_FORECAST_MARGIN * liftEurM3));
        }
        if (problem.basin().pumps().isEmpty()) {
            hinges.add(new Hinge(storage.volumeM3(band.target()), 1, OFF_TARGET * liftEurM3));
            hinges.add(new Hinge(storage.volumeM3(band.target()), -1, OFF_TARGET * liftEurM3));
        }
        return hinges;
    }

    double totalEur(NetworkFlows flows) {
        double eur = 0;
        for (int member = 0; member < networkProblem.basinCount(); member++) {
            StorageCurve storage = networkProblem.basin(member).storage();
            for (int step = 0; step < networkProblem.steps(); step++) {
                double volumeM3 = storage.volumeM3(flows.levelsM()[step + 1][member]);
                for (Hinge hinge : hinges(member, step)) {
                    eur += hinge.eurM3 * Math.max(0, hinge.side * (volumeM3 - hinge.volumeM3));
                }
            }
            eur += terminalEurM3[member]
                    * (storage.volumeM3(flows.levelsM()[networkProblem.steps()][member])
                            - storage.volumeM3(flows.levelsM()[0][member]));
        }
        return eur;
    }

    double areaM2(int member) {
        return networkProblem
                .basin(member)
                .storage()
                .areaM2(networkProblem.problems().get(member).bandAfter(0).target());
    }
}
