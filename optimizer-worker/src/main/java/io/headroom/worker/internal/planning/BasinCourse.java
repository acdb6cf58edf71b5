package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.PlanCheck;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.kind.Shortfall;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.worker.internal.planner.DemandCurves;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.pool.PumpStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** A basin's course. Its gate flows are true ones; those that it publishes are what the plant must be told for them. */
record BasinCourse(
        Solved.OfBasin solved, List<PlannedStep> plan, AssetState state, List<Sluice> sluices, boolean sharesConnection)
        implements Course {
    @Override
    public Pricing pricing() {
        return solved.pricing();
    }

    @Override
    public Optional<String> fault() {
        return Plans.firstFault(solved.problem(), plan);
    }

    @Override
    public double startLevel() {
        return plan.get(0).from().levelM();
    }

    @Override
    public List<PlanStep> steps() {
        List<PlanStep> steps = new ArrayList<>(plan.size());
        for (PlannedStep planned : plan) {
            Step step = planned.step();
            steps.add(new PlanStep(
                    step.start(),
                    step.endLevelM(),
                    step.powerKw(),
                    step.gateM3s() / solved.gateFactor(),
                    PumpStatuses.names(basin(), step.modes()),
                    pricing().priceEurMwh(step.start()),
                    planned.waterEurM3() * 1000,
                    planned.limit(),
                    sluicedM3s(step.start(), Sluice::flowName)));
        }
        return steps;
    }

    @Override
    public Optional<Shortfall> shortfall() {
        return Optional.of(Plans.shortfallM3(basin(), plan))
                .filter(m3 -> m3 > 0)
                .map(Shortfall::ofWater);
    }

    @Override
    public List<LadderStep> ladder(int steps, Room room) {
        List<LadderStep> ladder = Ladders.steps(
                solved, plan.subList(0, Math.min(steps, plan.size())), state.getPowerFactor(), sharesConnection, room);
        return sluices.isEmpty()
                ? ladder
                : ladder.stream()
                        .map(step -> LadderStep.newBuilder(step)
                                .setSluicesM3s(sluicedM3s(step.getStart(), Sluice::id))
                                .build())
                        .toList();
    }

    /** A pump that is out, or outside its heads, stands still. */
    @Override
    public Directed.Trial trial() {
        Basin basin = basin();
        var reached = new AtomicReference<>(plan.get(0).from());
        return (index, asked) -> {
            BasinState from = requireNonNull(reached.get());
            Step planned = plan.get(index).step();
            Weather weather = planned.weather();
            double headM = basin.headM(from.levelM(), weather);
            double askedM3s = asked.getGateM3s() == null ? planned.gateM3s() : asked.getGateM3s() * solved.gateFactor();
            var wish = new Wish(
                    Directed.modes(basin.pumps(), asked, headM, planned.start(), planned.end()),
                    Math.max(0, Math.min(askedM3s, basin.gateCapacityM3s(from.levelM(), weather, from.gateOpen()))));
            Drive drive = Drive.of(basin.pumps(), wish, headM);
            double endM = basin.levelAfterM(
                    from.levelM(), weather.inflowM3s() - drive.pumpedM3s() - drive.gateM3s(), planned.seconds());
            // The dispatcher keeps rest times, so the check sees every pump as already up to speed.
            List<PumpState> pumps = Arrays.stream(wish.modes())
                    .mapToObj(mode -> new PumpState(mode, Double.POSITIVE_INFINITY))
                    .toList();
            reached.set(new BasinState(endM, pumps, wish.gateM3s() > 0));
            return new Directed.Tried(
                    new Wish(wish.modes(), wish.gateM3s() / solved.gateFactor()),
                    drive.powerKw(),
                    from.levelM(),
                    endM,
                    PlanCheck.firstFault(
                            basin,
                            solved.problem().limitKw(),
                            new BasinState(from.levelM(), pumps, from.gateOpen()),
                            List.of(new Step(
                                    planned.start(),
                                    planned.seconds(),
                                    weather,
                                    wish.modes(),
                                    wish.gateM3s(),
                                    drive.powerKw(),
                                    endM))));
        };
    }

    /** So that the dispatcher does not hold a pump to its run time that a rating stops. */
    @Override
    public List<PumpStatus> pumps() {
        Step step = plan.get(0).step();
        double headM = basin().headM(startLevel(), step.weather());
        List<PumpStatus> rated = new ArrayList<>(state.getPumps());
        for (int i = 0; i < rated.size(); i++) {
            Pump pump = basin().pumps().get(i);
            if (headM < pump.minHeadM() || headM > pump.maxHeadM() || pump.isOutDuring(step.start(), step.end())) {
                rated.set(
                        i,
                        new PumpStatus(
                                pump.id(), rated.get(i).getMode(), rated.get(i).getSince(), false));
            }
        }
        return rated;
    }

    @Override
    public List<CurvePoint> demand(int first, int end) {
        return DemandCurves.of(solved.value(), plan.subList(first, end));
    }

    Basin basin() {
        return solved.problem().basin();
    }

    /** None for sluices that stay on their own control. */
    private Map<String, Double> sluicedM3s(Instant time, Function<Sluice, String> key) {
        Map<String, Double> flows = new LinkedHashMap<>();
        for (Sluice sluice : sluices) {
            List<Double> m3s = pricing().outlook().getConditions().get(sluice.flowName());
            if (m3s != null) {
                flows.put(key.apply(sluice), m3s.get(pricing().stepOf(time)));
            }
        }
        return flows;
    }
}
