package io.headroom.worker.internal.network;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.Guide;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.planner.WaterValue;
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
public final class Coordinator {
    /**
     * For each round, how strongly plans are drawn to the proposal: the cost of a step that is a whole band away from
     * it, as a multiple of the cost of lifting the band's volume.
     */
    private static final double[] PULLS = {0.1, 2, 0.01, 0.5, 20};
    /** A toll is limited to this multiple of the cost of a lift, so that it never outbids a basin's own band. */
    private static final double MOST_TOLL = 20;

    /**
     * A plan for every basin and sluice of the network.
     *
     * @param problems each basin's problem, with its inflow from other basins, the level that it lifts to, and its
     *     coupling costs
     * @param sluicedM3s by step and sluice: the flows that the problems assume
     * @param flows the result of the plans on the exact physics
     * @param pumpingEur the cost of energy and starts on the exact physics
     */
    public record Joint(
            List<Problem> problems,
            List<List<PlannedStep>> plans,
            double[][] sluicedM3s,
            Flows flows,
            double pumpingEur) {}

    private final Web web;
    private final Network network;

    private Coordinator(Web web) {
        this.web = web;
        network = web.network();
    }

    /**
     * Plans the network in a fixed number of rounds, which is its work limit.
     *
     * @param left the time that is left; no further round starts once it is negative
     */
    public static Joint plan(Web web, Supplier<Duration> left) {
        return new Coordinator(web).plan(left);
    }

    private Joint plan(Supplier<Duration> left) {
        Joint best = follow(Flows.of(web, this::ownControlM3s, this::passedOnM3s), place -> null);
        var costs = new LevelCosts(web, best.plans);
        double leastEur = best.pumpingEur + costs.eur(best.flows);
        Flows around = best.flows;
        for (int round = 0;
                network.isJoint() && round < PULLS.length && !left.get().isNegative();
                round++) {
            Programme.Proposal proposal =
                    Programme.solve(web, costs, around, left.get()).orElse(null);
            if (proposal == null) {
                break;
            }
            double pull = PULLS[round];
            Joint tried = follow(proposal.flows(), place -> guide(place, proposal, costs, pull));
            double eur = tried.pumpingEur + costs.eur(tried.flows);
            around = tried.flows;
            if (eur < leastEur) {
                leastEur = eur;
                best = tried;
            }
        }
        return best;
    }

    private double ownControlM3s(int index, int step, double[] levelsM) {
        Sluice sluice = network.sluices().get(index);
        int from = network.placeOf(sluice.from());
        int to = network.placeOf(sluice.to());
        return sluice.ownControlM3s(
                web.basin(from),
                levelsM[from],
                web.basin(to),
                levelsM[to],
                web.problems().get(0).timeOf(step));
    }

    private double passedOnM3s(int place, int step, double levelM, Weather weather) {
        return web.basin(place).pumps().isEmpty() && web.basin(place).gate() == null
                ? 0
                : Math.max(0, weather.inflowM3s());
    }

    /**
     * Returns what the basin's level costs the network. Returns null for a basin that discharges outside the network,
     * unless it is a lake with a sluice, because that basin's own planner needs no guidance.
     */
    private @Nullable Guide guide(int place, Programme.Proposal proposal, LevelCosts costs, double pull) {
        String id = network.members().get(place);
        int receiver = network.receiverOf(place);
        boolean isLake = web.basin(place).pumps().isEmpty();
        if (receiver == Network.OUTSIDE
                && !(isLake
                        && network.sluices().stream()
                                .anyMatch(sluice ->
                                        sluice.from().equals(id) || sluice.to().equals(id)))) {
            return null;
        }
        double mostEurM3 = MOST_TOLL * costs.liftEurM3;
        IntToDoubleFunction tollEurM3 = step -> receiver == Network.OUTSIDE
                ? 0
                : step == web.steps()
                        ? costs.leftoverEurM3(receiver)
                        : Math.max(-mostEurM3, Math.min(mostEurM3, proposal.waterEurM3()[step][receiver]));
        double bandM3 =
                costs.areaM2(place) * web.problems().get(place).bandAfter(0).widthM();
        return new Guide(
                IntStream.range(0, web.steps())
                        .mapToDouble(step -> proposal.flows().levelsM()[step + 1][place])
                        .toArray(),
                IntStream.range(0, web.steps())
                        .mapToDouble(step -> tollEurM3.applyAsDouble(step + 1) - tollEurM3.applyAsDouble(step))
                        .toArray(),
                pull * costs.liftEurM3 / bandM3);
    }

    /**
     * Plans each basin, upstream first, taking the sluices' flows and the other basins' levels from {@code expected}.
     */
    private Joint follow(Flows expected, IntFunction<@Nullable Guide> guides) {
        double[][] receivedM3s = Arrays.stream(expected.sluicedM3s())
                .map(sluicedM3s -> network.receivedM3s(new double[web.size()], sluicedM3s))
                .toArray(double[][]::new);
        List<Problem> problems = new ArrayList<>();
        List<List<PlannedStep>> plans = new ArrayList<>();
        for (int place = 0; place < web.size(); place++) {
            List<Weather> weather = new ArrayList<>();
            for (int step = 0; step < web.steps(); step++) {
                weather.add(web.weather(place, step, expected.levelsM()[step]).receiving(receivedM3s[step][place]));
            }
            Problem problem = web.problems().get(place).linked(weather, guides.apply(place));
            List<PlannedStep> plan =
                    ForwardPass.plan(new WaterValue(problem), web.starts().get(place));
            for (int step = 0; step < web.steps() && network.receiverOf(place) != Network.OUTSIDE; step++) {
                receivedM3s[step][network.receiverOf(place)] += plan.get(step).dischargedM3s(problem.basin());
            }
            problems.add(problem);
            plans.add(plan);
        }
        return judged(problems, plans, expected.sluicedM3s());
    }

    /** Runs the planned modes on the whole network, at the heads that result from all the plans together. */
    private Joint judged(List<Problem> problems, List<List<PlannedStep>> plans, double[][] sluicedM3s) {
        var eur = new DoubleAdder();
        Flows flows =
                Flows.of(web, (sluice, step, levelsM) -> sluicedM3s[step][sluice], (place, step, levelM, weather) -> {
                    Basin basin = web.basin(place);
                    PlannedStep planned = plans.get(place).get(step);
                    double headM = basin.headM(levelM, weather);
                    PumpState[] pumps = new PumpState[basin.pumps().size()];
                    for (int i = 0; i < pumps.length; i++) {
                        int mode = planned.step().modes()[i];
                        PumpState before = planned.from().pumps().get(i);
                        pumps[i] = before.switchedTo(
                                mode != Pump.OFF && basin.pumps().get(i).canRun(mode, headM) ? mode : Pump.OFF);
                        eur.add(
                                pumps[i].isRunning() && !before.isRunning()
                                        ? basin.pumps().get(i).rules().startCostEur()
                                        : 0);
                    }
                    double gateM3s = Math.min(
                            planned.step().gateM3s(),
                            basin.gateCapacityM3s(
                                    levelM, weather, planned.from().gateOpen()));
                    Drive drive = Drive.of(basin.pumps(), pumps, headM, gateM3s, Quarters.SECONDS);
                    eur.add(problems.get(place).tariffs().get(step).costEur(drive.powerKw(), Quarters.SECONDS));
                    return drive.pumpedM3s() + gateM3s;
                });
        return new Joint(problems, plans, sluicedM3s, flows, eur.sum());
    }
}
