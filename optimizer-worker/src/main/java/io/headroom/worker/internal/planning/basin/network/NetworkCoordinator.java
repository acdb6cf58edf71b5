package io.headroom.worker.internal.planning.basin.network;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.CouplingCosts;
import io.headroom.domain.internal.basin.dp.ForwardPass;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.basin.dp.WaterValue;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlInput;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans the basins of a network together. It starts by planning them one by one. In each round the linear programme
 * then proposes levels, each basin's own planner follows them with its real pumps, and the result is simulated on the
 * physics of the whole network. The cheapest result is kept.
 */
public final class NetworkCoordinator {
    /**
     * For each round, how strongly plans are drawn to the proposal: the cost of a step that is a whole band away from
     * it, as a multiple of the cost of lifting the band's volume.
     */
    private static final double[] TRACKING_WEIGHTS = {0.1, 2, 0.01, 0.5, 20};
    /** A toll is limited to this multiple of the cost of a lift, so that it never outbids a basin's own band. */
    private static final double MAX_TOLL_LIFTS = 20;

    /**
     * A plan for every basin and sluice of the network.
     *
     * @param problems each basin's problem, with its inflow from other basins, the level that it lifts to, and its
     *     coupling costs
     * @param sluicedM3s by step and sluice: the flows that the problems assume
     * @param flows the result of the plans on the exact physics
     * @param pumpingEur the cost of energy and starts on the exact physics
     */
    public record JointPlan(
            List<BasinProblem> problems,
            List<List<PlannedStep>> plans,
            double[][] sluicedM3s,
            NetworkFlows flows,
            double pumpingEur) {}

    private final NetworkProblem networkProblem;
    private final BasinNetwork network;

    private NetworkCoordinator(NetworkProblem networkProblem) {
        this.networkProblem = networkProblem;
        network = networkProblem.network();
    }

    /**
     * Plans the network in a fixed number of rounds, which is its work limit.
     *
     * @param left the time that is left; no further round starts once it is negative
     */
    public static JointPlan plan(NetworkProblem networkProblem, Supplier<Duration> left) {
        return new NetworkCoordinator(networkProblem).plan(left);
    }

    private JointPlan plan(Supplier<Duration> left) {
        JointPlan best = planBasins(
                NetworkFlows.simulate(networkProblem, this::localControlM3s, this::passedOnM3s), member -> null);
        var costs = new LevelCosts(networkProblem, best.plans);
        double minEur = best.pumpingEur + costs.totalEur(best.flows);
        NetworkFlows around = best.flows;
        for (int round = 0;
                network.isJoint()
                        && round < TRACKING_WEIGHTS.length
                        && !left.get().isNegative();
                round++) {
            NetworkLp.Proposal proposal =
                    NetworkLp.solve(networkProblem, costs, around, left.get()).orElse(null);
            if (proposal == null) {
                break;
            }
            double pull = TRACKING_WEIGHTS[round];
            JointPlan tried = planBasins(proposal.flows(), member -> couplingCosts(member, proposal, costs, pull));
            double eur = tried.pumpingEur + costs.totalEur(tried.flows);
            around = tried.flows;
            if (eur < minEur) {
                minEur = eur;
                best = tried;
            }
        }
        return best;
    }

    private double localControlM3s(int index, int step, double[] levelsM) {
        Sluice sluice = network.sluices().get(index);
        int from = network.indexOf(sluice.from());
        int to = network.indexOf(sluice.to());
        return sluice.localControlM3s(
                networkProblem.basin(from),
                levelsM[from],
                networkProblem.basin(to),
                levelsM[to],
                networkProblem.problems().get(0).timeOf(step));
    }

    private double passedOnM3s(int member, int step, double levelM, BoundaryConditions boundary) {
        return networkProblem.basin(member).pumps().isEmpty()
                        && networkProblem.basin(member).gate() == null
                ? 0
                : Math.max(0, boundary.inflowM3s());
    }

    /**
     * Returns what the basin's level costs the network. Returns null for a basin that discharges outside the network,
     * unless it is a lake with a sluice, because that basin's own planner needs no guidance.
     */
    private @Nullable CouplingCosts couplingCosts(
            int member, NetworkLp.Proposal proposal, LevelCosts costs, double pull) {
        String id = network.members().get(member);
        int receiver = network.receiverIndexOf(member);
        boolean isLake = networkProblem.basin(member).pumps().isEmpty();
        if (receiver == BasinNetwork.OUTSIDE
                && !(isLake
                        && network.sluices().stream()
                                .anyMatch(sluice ->
                                        sluice.from().equals(id) || sluice.to().equals(id)))) {
            return null;
        }
        double maxEurM3 = MAX_TOLL_LIFTS * costs.liftEurM3;
        IntToDoubleFunction tollEurM3 = step -> receiver == BasinNetwork.OUTSIDE
                ? 0
                : step == networkProblem.steps()
                        ? costs.terminalEurM3(receiver)
                        : Math.max(-maxEurM3, Math.min(maxEurM3, proposal.waterEurM3()[step][receiver]));
        double bandM3 = costs.areaM2(member)
                * networkProblem.problems().get(member).bandAfter(0).width();
        return new CouplingCosts(
                IntStream.range(0, networkProblem.steps())
                        .mapToDouble(step -> proposal.flows().levelsM()[step + 1][member])
                        .toArray(),
                IntStream.range(0, networkProblem.steps())
                        .mapToDouble(step -> tollEurM3.applyAsDouble(step + 1) - tollEurM3.applyAsDouble(step))
                        .toArray(),
                pull * costs.liftEurM3 / bandM3);
    }

    /**
     * Plans each basin, upstream first, taking the sluices' flows and the other basins' levels from {@code expected}.
     */
    private JointPlan planBasins(NetworkFlows expected, IntFunction<@Nullable CouplingCosts> guides) {
        double[][] receivedM3s = Arrays.stream(expected.sluicedM3s())
                .map(sluicedM3s -> network.receivedM3s(new double[networkProblem.basinCount()], sluicedM3s))
                .toArray(double[][]::new);
        List<BasinProblem> problems = new ArrayList<>();
        List<List<PlannedStep>> plans = new ArrayList<>();
        for (int member = 0; member < networkProblem.basinCount(); member++) {
            List<BoundaryConditions> conditions = new ArrayList<>();
            for (int step = 0; step < networkProblem.steps(); step++) {
                conditions.add(networkProblem
                        .conditions(member, step, expected.levelsM()[step])
                        .receiving(receivedM3s[step][member]));
            }
            BasinProblem problem = networkProblem.problems().get(member).inNetwork(conditions, guides.apply(member));
            List<PlannedStep> plan = ForwardPass.plan(
                    new WaterValue(problem), networkProblem.starts().get(member));
            for (int step = 0;
                    step < networkProblem.steps() && network.receiverIndexOf(member) != BasinNetwork.OUTSIDE;
                    step++) {
                receivedM3s[step][network.receiverIndexOf(member)] +=
                        plan.get(step).dischargedM3s(problem.basin());
            }
            problems.add(problem);
            plans.add(plan);
        }
        return simulate(problems, plans, expected.sluicedM3s());
    }

    /** Runs the planned modes on the whole network, at the heads that result from all the plans together. */
    private JointPlan simulate(List<BasinProblem> problems, List<List<PlannedStep>> plans, double[][] sluicedM3s) {
        var eur = new DoubleAdder();
        NetworkFlows flows = NetworkFlows.simulate(
                networkProblem,
                (sluice, step, levelsM) -> sluicedM3s[step][sluice],
                (member, step, levelM, boundary) -> {
                    Basin basin = networkProblem.basin(member);
                    PlannedStep planned = plans.get(member).get(step);
                    double headM = basin.headM(levelM, boundary);
                    ActuatorState[] pumps = new ActuatorState[basin.pumps().size()];
                    for (int i = 0; i < pumps.length; i++) {
                        int mode = planned.step().modes()[i];
                        ActuatorState before = planned.from().pumps().get(i);
                        pumps[i] = before.switchedTo(
                                mode != Actuator.OFF && basin.pumps().get(i).canRun(mode, headM) ? mode : Actuator.OFF);
                        eur.add(
                                pumps[i].isRunning() && !before.isRunning()
                                        ? basin.pumps().get(i).rules().startCostEur()
                                        : 0);
                    }
                    double gateM3s = Math.min(
                            planned.step().gateM3s(),
                            basin.gateCapacityM3s(
                                    levelM, boundary, planned.from().gateOpen()));
                    ControlInput input = ControlInput.of(basin.pumps(), pumps, headM, gateM3s, Quarters.SECONDS);
                    eur.add(problems.get(member).tariffs().get(step).costEur(input.powerKw(), Quarters.SECONDS));
                    return input.pumpedM3s() + gateM3s;
                });
        return new JointPlan(problems, plans, sluicedM3s, flows, eur.sum());
    }
}
