package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.PlanCheck;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Shortfall;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.worker.internal.planner.DemandCurves;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.pool.ActuatorStatuses;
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
        CachedValueFunction.OfBasin solved,
        List<PlannedStep> plan,
        AssetState state,
        List<Sluice> sluices,
        boolean sharesConnection)
        implements AssetPlan {
    @Override
    public OutlookTariffs pricing() {
        return solved.outlookTariffs();
    }

    @Override
    public Optional<String> fault() {
        return BasinPlans.firstFault(solved.problem(), plan);
    }

    @Override
    public double startLevel() {
        return plan.get(0).from().levelM();
    }

    @Override
    public List<PlanStep> steps() {
        List<PlanStep> steps = new ArrayList<>(plan.size());
        for (PlannedStep planned : plan) {
            BasinStep basinStep = planned.basinStep();
            steps.add(new PlanStep(
                    basinStep.start(),
                    basinStep.endLevelM(),
                    basinStep.powerKw(),
                    basinStep.gateM3s() / solved.gateFactor(),
                    ActuatorStatuses.modeNames(basin(), basinStep.modes()),
                    pricing().priceEurMwh(basinStep.start()),
                    planned.waterEurM3() * 1000,
                    planned.limit(),
                    sluicedM3s(basinStep.start(), Sluice::flowName)));
        }
        return steps;
    }

    @Override
    public Optional<Shortfall> shortfall() {
        return Optional.of(BasinPlans.shortfallM3(basin(), plan))
                .filter(m3 -> m3 > 0)
                .map(Shortfall::ofWater);
    }

    @Override
    public List<LadderStep> ladder(int steps, FlexVolumeLimit flexVolumeLimit) {
        List<LadderStep> ladder = Ladders.steps(
                solved,
                plan.subList(0, Math.min(steps, plan.size())),
                state.getPowerFactor(),
                sharesConnection,
                flexVolumeLimit);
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
    public DirectiveSimulator.Trial trial() {
        Basin basin = basin();
        var reached = new AtomicReference<>(plan.get(0).from());
        return (index, asked) -> {
            BasinState from = requireNonNull(reached.get());
            BasinStep planned = plan.get(index).basinStep();
            BoundaryConditions boundary = planned.boundary();
            double headM = basin.headM(from.levelM(), boundary);
            double askedM3s = asked.getGateM3s() == null ? planned.gateM3s() : asked.getGateM3s() * solved.gateFactor();
            var action = new ControlAction(
                    DirectiveSimulator.modes(basin.actuators(), asked, headM, planned.start(), planned.end()),
                    Math.max(0, Math.min(askedM3s, basin.gateCapacityM3s(from.levelM(), boundary, from.gateOpen()))));
            ControlInput input = ControlInput.of(basin.actuators(), action, headM);
            double endM = basin.levelAfterM(
                    from.levelM(), boundary.inflowM3s() - input.pumpedM3s() - input.gateM3s(), planned.seconds());
            // The dispatcher keeps rest times, so the check sees every pump as already up to speed.
            List<ActuatorState> pumps = Arrays.stream(action.modes())
                    .mapToObj(mode -> new ActuatorState(mode, Double.POSITIVE_INFINITY))
                    .toList();
            reached.set(new BasinState(endM, pumps, action.gateM3s() > 0));
            return new DirectiveSimulator.Tried(
                    new ControlAction(action.modes(), action.gateM3s() / solved.gateFactor()),
                    input.powerKw(),
                    from.levelM(),
                    endM,
                    PlanCheck.firstFault(
                            basin,
                            solved.problem().limitKw(),
                            new BasinState(from.levelM(), pumps, from.gateOpen()),
                            List.of(new BasinStep(
                                    planned.start(),
                                    planned.seconds(),
                                    boundary,
                                    action.modes(),
                                    action.gateM3s(),
                                    input.powerKw(),
                                    endM))));
        };
    }

    /** So that the dispatcher does not hold a pump to its run time that a rating stops. */
    @Override
    public List<PumpStatus> pumps() {
        BasinStep basinStep = plan.get(0).basinStep();
        double headM = basin().headM(startLevel(), basinStep.boundary());
        List<PumpStatus> rated = new ArrayList<>(state.getPumps());
        for (int i = 0; i < rated.size(); i++) {
            Actuator actuator = basin().actuators().get(i);
            if (headM < actuator.minHeadM()
                    || headM > actuator.maxHeadM()
                    || actuator.isOutDuring(basinStep.start(), basinStep.end())) {
                rated.set(
                        i,
                        new PumpStatus(
                                actuator.id(),
                                rated.get(i).getMode(),
                                rated.get(i).getSince(),
                                false));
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
