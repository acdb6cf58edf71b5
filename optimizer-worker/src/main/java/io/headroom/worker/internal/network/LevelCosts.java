package io.headroom.worker.internal.network;

import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.plant.Band;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the levels of a network cost. The linear programme and the comparison of joint plans use the same costs. */
final class LevelCosts {
    /** This and the next three weights are costs for each m³ and step, as multiples of the cost of lifting a m³. */
    private static final double OUTSIDE_BAND = 1_000;

    private static final double INSIDE_MARGIN = 2;
    private static final double INSIDE_CAUTION = 0.01;
    /** A lake without pumps is kept near its target, to leave room for a storm beyond the horizon. */
    private static final double OFF_TARGET = 2e-4;
    /**
     * Scales the weights of a basin that discharges into another. Its planner keeps its own band first, so the linear
     * programme must not count on flooding it for the sake of the basin downstream.
     */
    private static final double FEEDER = 4;

    private static final double USUAL_MWH_M3 = 1e-5;
    private static final double LEAST_EUR_MWH = 20;

    /** A cost for each m³ beyond a volume. The side is 1 for a cost above that volume, and -1 for a cost below it. */
    record Hinge(double volumeM3, int side, double eurM3) {}

    /** The nominal cost of lifting a m³. */
    final double liftEurM3;

    private final Web web;
    private final double largestM2;
    private final double[] leftoverEurM3;

    /** Takes the value of water at the horizon from {@code plans}, which were made for the basins one by one. */
    LevelCosts(Web web, List<List<PlannedStep>> plans) {
        this.web = web;
        liftEurM3 = USUAL_MWH_M3
                * Math.max(
                        LEAST_EUR_MWH,
                        web.problems().get(0).tariffs().stream()
                                .mapToDouble(tariff -> Math.abs(tariff.midEurMwh()))
                                .average()
                                .orElseThrow());
        largestM2 =
                IntStream.range(0, web.size()).mapToDouble(this::areaM2).max().orElseThrow();
        leftoverEurM3 = new double[web.size()];
        for (int place = web.size() - 1; place >= 0; place--) {
            int receiver = web.network().receiverOf(place);
            leftoverEurM3[place] = Math.max(
                            0,
                            Math.min(
                                    3 * liftEurM3,
                                    plans.get(place).get(web.steps() - 1).waterEurM3()))
                    + (receiver == Network.OUTSIDE ? 0 : leftoverEurM3[receiver]);
        }
    }

    /** Returns what it will cost, after the horizon, to lift a m³ from this basin out of the network. */
    double leftoverEurM3(int place) {
        return leftoverEurM3[place];
    }

    /** Returns the costs on a basin's volume at the end of a step. */
    List<Hinge> hinges(int place, int step) {
        Problem problem = web.problems().get(place);
        Storage storage = problem.basin().storage();
        Band band = problem.basin().bands().at(problem.timeOf(step + 1));
        Band inner = problem.bandAfter(step);
        // The same water does more harm in a small basin.
        double weight = liftEurM3
                * Math.sqrt(largestM2 / areaM2(place))
                * (web.network().receiverOf(place) == Network.OUTSIDE ? 1 : FEEDER);
        List<Hinge> hinges = new ArrayList<>(List.of(
                new Hinge(storage.volumeM3(band.highM()), 1, OUTSIDE_BAND * weight),
                new Hinge(storage.volumeM3(band.lowM()), -1, OUTSIDE_BAND * weight),
                new Hinge(storage.volumeM3(inner.highM()), 1, INSIDE_MARGIN * weight),
                new Hinge(storage.volumeM3(inner.lowM()), -1, INSIDE_MARGIN * weight)));
        if (problem.cautionM()[step] > 0) {
            hinges.add(new Hinge(
                    storage.volumeM3(inner.highM() - problem.cautionM()[step]), 1, INSIDE_CAUTION * liftEurM3));
        }
        if (problem.basin().pumps().isEmpty()) {
            hinges.add(new Hinge(storage.volumeM3(band.targetM()), 1, OFF_TARGET * liftEurM3));
            hinges.add(new Hinge(storage.volumeM3(band.targetM()), -1, OFF_TARGET * liftEurM3));
        }
        return hinges;
    }

    double eur(Flows flows) {
        double eur = 0;
        for (int place = 0; place < web.size(); place++) {
            Storage storage = web.basin(place).storage();
            for (int step = 0; step < web.steps(); step++) {
                double volumeM3 = storage.volumeM3(flows.levelsM()[step + 1][place]);
                for (Hinge hinge : hinges(place, step)) {
                    eur += hinge.eurM3 * Math.max(0, hinge.side * (volumeM3 - hinge.volumeM3));
                }
            }
            eur += leftoverEurM3[place]
                    * (storage.volumeM3(flows.levelsM()[web.steps()][place])
                            - storage.volumeM3(flows.levelsM()[0][place]));
        }
        return eur;
    }

    double areaM2(int place) {
        return web.basin(place)
                .storage()
                .areaM2(web.problems().get(place).bandAfter(0).targetM());
    }
}
