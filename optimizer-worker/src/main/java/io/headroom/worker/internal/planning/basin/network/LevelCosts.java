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
                                .mapToDouble(stepTariff -> Math.abs(stepTariff.midEurMwh()))
                                .average()
                                .orElseThrow());
        largestM2 = IntStream.range(0, networkProblem.basinCount())
                .mapToDouble(this::areaM2)
                .max()
                .orElseThrow();
        terminalEurM3 = new double[networkProblem.basinCount()];
        for (int place = networkProblem.basinCount() - 1; place >= 0; place--) {
            int receiver = networkProblem.basinNetwork().receiverIndexOf(place);
            terminalEurM3[place] = Math.max(
                            0,
                            Math.min(
                                    3 * liftEurM3,
                                    plans.get(place)
                                            .get(networkProblem.steps() - 1)
                                            .waterEurM3()))
                    + (receiver == BasinNetwork.OUTSIDE ? 0 : terminalEurM3[receiver]);
        }
    }

    /** Returns what it will cost, after the horizon, to lift a m³ from this basin out of the network. */
    double terminalEurM3(int place) {
        return terminalEurM3[place];
    }

    /** Returns the costs on a basin's volume at the end of a step. */
    List<Hinge> hinges(int place, int step) {
        BasinProblem basinProblem = networkProblem.problems().get(place);
        StorageCurve storageCurve = basinProblem.basin().storageCurve();
        Band band = basinProblem.basin().bands().at(basinProblem.timeOf(step + 1));
        Band inner = basinProblem.bandAfter(step);
        // The same water does more harm in a small basin.
        double weight = liftEurM3
                * Math.sqrt(largestM2 / areaM2(place))
                * (networkProblem.basinNetwork().receiverIndexOf(place) == BasinNetwork.OUTSIDE ? 1 : UPSTREAM_FACTOR);
        List<Hinge> hinges = new ArrayList<>(List.of(
                new Hinge(storageCurve.volumeM3(band.high()), 1, OUTSIDE_BAND * weight),
                new Hinge(storageCurve.volumeM3(band.low()), -1, OUTSIDE_BAND * weight),
                new Hinge(storageCurve.volumeM3(inner.high()), 1, INSIDE_SAFETY_MARGIN * weight),
                new Hinge(storageCurve.volumeM3(inner.low()), -1, INSIDE_SAFETY_MARGIN * weight)));
        if (basinProblem.forecastMarginM()[step] > 0) {
            hinges.add(new Hinge(
                    storageCurve.volumeM3(inner.high() - basinProblem.forecastMarginM()[step]),
                    1,
                    INSIDE_FORECAST_MARGIN * liftEurM3));
        }
        if (basinProblem.basin().actuators().isEmpty()) {
            hinges.add(new Hinge(storageCurve.volumeM3(band.target()), 1, OFF_TARGET * liftEurM3));
            hinges.add(new Hinge(storageCurve.volumeM3(band.target()), -1, OFF_TARGET * liftEurM3));
        }
        return hinges;
    }

    double totalEur(NetworkFlows networkFlows) {
        double eur = 0;
        for (int place = 0; place < networkProblem.basinCount(); place++) {
            StorageCurve storageCurve = networkProblem.basin(place).storageCurve();
            for (int step = 0; step < networkProblem.steps(); step++) {
                double volumeM3 = storageCurve.volumeM3(networkFlows.levelsM()[step + 1][place]);
                for (Hinge hinge : hinges(place, step)) {
                    eur += hinge.eurM3 * Math.max(0, hinge.side * (volumeM3 - hinge.volumeM3));
                }
            }
            eur += terminalEurM3[place]
                    * (storageCurve.volumeM3(networkFlows.levelsM()[networkProblem.steps()][place])
                            - storageCurve.volumeM3(networkFlows.levelsM()[0][place]));
        }
        return eur;
    }

    double areaM2(int place) {
        return networkProblem
                .basin(place)
                .storageCurve()
                .areaM2(networkProblem.problems().get(place).bandAfter(0).target());
    }
}
