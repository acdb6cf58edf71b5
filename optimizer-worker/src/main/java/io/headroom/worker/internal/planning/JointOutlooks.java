package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.network.BasinNetwork;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Outlook;
import io.headroom.worker.internal.network.NetworkCoordinator;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.CouplingCosts;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A joint plan, written into each basin's outlook, so that the basin's own planner can follow it until the next one. */
final class JointOutlooks {
    /** What the joint plan has it discharge. */
    static final String DISCHARGE = "discharge_m3s";

    private static final String GUIDE_LEVEL = "guide_level_m";
    private static final String GUIDE_SLOPE = "guide_eur_m3";
    private static final String GUIDE_PULL = "guide_eur_m6";

    private JointOutlooks() {}

    static Outlook of(Outlook own, BasinNetwork basinNetwork, int place, NetworkCoordinator.JointPlan jointPlan) {
        BasinProblem basinProblem = jointPlan.problems().get(place);
        Map<String, List<Double>> columns = new LinkedHashMap<>();
        IntStream.range(0, BoundaryConditions.NAMES.size())
                .forEach(i -> columns.put(
                        BoundaryConditions.NAMES.get(i),
                        basinProblem.conditions().stream()
                                .map(boundary -> boundary.toArray()[i])
                                .toList()));
        columns.put(
                DISCHARGE,
                jointPlan.plans().get(place).stream()
                        .map(step -> step.dischargedM3s(basinProblem.basin()))
                        .toList());
        for (Sluice sluice : basinNetwork.isJoint()
                ? basinNetwork.sluicesOf(basinNetwork.members().get(place))
                : List.<Sluice>of()) {
            int index = basinNetwork.sluices().indexOf(sluice);
            columns.put(
                    sluice.flowName(),
                    Arrays.stream(jointPlan.sluicedM3s())
                            .map(step -> step[index])
                            .toList());
        }
        CouplingCosts couplingCosts = basinProblem.coupling();
        if (couplingCosts != null) {
            columns.put(
                    GUIDE_LEVEL, Arrays.stream(couplingCosts.levelM()).boxed().toList());
            columns.put(
                    GUIDE_SLOPE,
                    Arrays.stream(couplingCosts.slopeEurM3()).boxed().toList());
            columns.put(GUIDE_PULL, List.of(couplingCosts.trackingEurM6()));
        }
        return with(own, own.getStart(), UnaryOperator.identity(), columns);
    }

    static @Nullable CouplingCosts guide(Outlook outlook) {
        return outlook.getConditions().containsKey(GUIDE_PULL)
                ? new CouplingCosts(
                        column(outlook, GUIDE_LEVEL), column(outlook, GUIDE_SLOPE), column(outlook, GUIDE_PULL)[0])
                : null;
    }

    static double[] column(Outlook outlook, String name) {
        return requireNonNull(outlook.getConditions().get(name), name).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** Its quarter-hours in {@code [first, end)}. */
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
