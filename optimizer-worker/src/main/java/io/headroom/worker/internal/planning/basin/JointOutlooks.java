package io.headroom.worker.internal.planning.basin;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.CouplingCosts;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Outlook;
import io.headroom.worker.internal.planning.basin.network.NetworkCoordinator;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a joint plan into each basin's outlook, so that the basin's own planner can follow it until the next one. */
final class JointOutlooks {
    /** The column of what the basin discharges under the joint plan. The names of these columns are stored. */
    static final String DISCHARGE = "discharge_m3s";

    private static final String COUPLING_LEVEL = "guide_level_m";
    private static final String COUPLING_SLOPE = "guide_eur_m3";
    private static final String COUPLING_TRACKING = "guide_eur_m6";

    private JointOutlooks() {}

    static Outlook of(Outlook own, BasinNetwork network, int member, NetworkCoordinator.JointPlan jointPlan) {
        BasinProblem problem = jointPlan.problems().get(member);
        Map<String, List<Double>> columns = new LinkedHashMap<>();
        IntStream.range(0, BoundaryConditions.NAMES.size())
                .forEach(i -> columns.put(
                        BoundaryConditions.NAMES.get(i),
                        problem.conditions().stream()
                                .map(boundary -> boundary.toArray()[i])
                                .toList()));
        columns.put(
                DISCHARGE,
                jointPlan.plans().get(member).stream()
                        .map(step -> step.dischargedM3s(problem.basin()))
                        .toList());
        for (Sluice sluice :
                network.isJoint() ? network.sluicesOf(network.members().get(member)) : List.<Sluice>of()) {
            int index = network.sluices().indexOf(sluice);
            columns.put(
                    sluice.flowName(),
                    Arrays.stream(jointPlan.sluicedM3s())
                            .map(step -> step[index])
                            .toList());
        }
        CouplingCosts couplingCosts = problem.coupling();
        if (couplingCosts != null) {
            columns.put(
                    COUPLING_LEVEL,
                    Arrays.stream(couplingCosts.levelM()).boxed().toList());
            columns.put(
                    COUPLING_SLOPE,
                    Arrays.stream(couplingCosts.slopeEurM3()).boxed().toList());
            columns.put(COUPLING_TRACKING, List.of(couplingCosts.trackingEurM6()));
        }
        return with(own, own.getStart(), UnaryOperator.identity(), columns);
    }

    static @Nullable CouplingCosts couplingCosts(Outlook outlook) {
        return outlook.getConditions().containsKey(COUPLING_TRACKING)
                ? new CouplingCosts(
                        column(outlook, COUPLING_LEVEL),
                        column(outlook, COUPLING_SLOPE),
                        column(outlook, COUPLING_TRACKING)[0])
                : null;
    }

    static double[] column(Outlook outlook, String name) {
        return requireNonNull(outlook.getConditions().get(name), name).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** The part of an outlook for the quarter-hours in {@code [first, end)}. */
    static Outlook cut(Outlook outlook, long first, long end) {
        long from = Quarters.of(outlook.getStart());
        UnaryOperator<List<Double>> part =
                values -> values.stream().skip(first - from).limit(end - first).toList();
        Map<String, List<Double>> columns = new TreeMap<>();
        outlook.getConditions().forEach((name, values) -> columns.put(name, part.apply(values)));
        return with(outlook, Quarters.start(first), part, columns);
    }

    private static Outlook with(
            Outlook outlook, Instant start, UnaryOperator<List<Double>> part, Map<String, List<Double>> columns) {
        return new Outlook(
                start,
                part.apply(outlook.getPriceEurMwh()),
                part.apply(outlook.getPriceSigmaEurMwh()),
                columns,
                part.apply(outlook.getCautionM()),
                part.apply(outlook.getCo2GKwh()),
                part.apply(outlook.getPositionKw()),
                part.apply(outlook.getBuyEurMwh()),
                part.apply(outlook.getSellEurMwh()),
                outlook.getFactors(),
                outlook.getTaxEurMwh(),
                outlook.getEndLevel());
    }
}
