package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.SelfPlanned;
import io.headroom.plant.Shortfall;
import io.headroom.plant.ValueFunction;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Rung;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.worker.internal.planner.DemandCurves;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The course of a plant that plans itself: its choices, rolled on its physics. */
final class KindCourse implements AssetPlan {
    /** A plan this near a limit, as a share of the band, is bound by it. */
    private static final double NEAR_SHARE = 0.03;

    /** One step, from a state to the next. */
    private record Leg(
            int step,
            Instant start,
            double seconds,
            double[] from,
            ControlAction action,
            ControlInput input,
            double[] to) {}

    private final Asset asset;
    private final CachedValueFunction.OfKind solved;
    private final SelfPlanned model;
    private final Horizon horizon;
    private final AssetState state;
    private final Reach reach;
    private final List<Leg> legs = new ArrayList<>();

    KindCourse(Asset asset, CachedValueFunction.OfKind solved, Trigger trigger, AssetState state, Reach reach) {
        this.asset = asset;
        this.solved = solved;
        this.state = state;
        this.reach = reach;
        model = solved.model();
        horizon = solved.horizon();
        IntFunction<StepTariff> tariffs = solved.outlookTariffs().tariffsWith(trigger.getNear());
        Instant start = trigger.getTime();
        int first = solved.outlookTariffs().stepOf(start);
        double gateM3s = state.getValues().getOrDefault(MissingValues.GATE_FLOW, 0.0);
        // The reading is carried forward to now on what it found running.
        double[] at = leg(
                        first,
                        start,
                        Math.max(0, Quarters.secondsBetween(state.getTime(), start)),
                        read(first),
                        new ControlAction(ActuatorStatuses.modeIndices(model, state.getPumps()), gateM3s))
                .to;
        for (int step = first; step < horizon.steps() && legs.size() < reach.steps(); step++) {
            double seconds = Quarters.secondsBetween(start, horizon.endOf(step));
            Leg leg = leg(
                    step,
                    start,
                    seconds,
                    at,
                    solved.valueFunction()
                            .best(new ValueFunction.Now(step, seconds, at, gateM3s), tariffs.apply(step)));
            legs.add(leg);
            at = leg.to;
            gateM3s = leg.action.gateM3s();
            start = horizon.endOf(step);
        }
    }

    @Override
    public OutlookTariffs pricing() {
        return solved.outlookTariffs();
    }

    @Override
    public Optional<String> fault() {
        return legs.stream()
                .flatMap(leg -> fault(leg).map(cause -> "at " + leg.start + " " + cause).stream())
                .findFirst();
    }

    @Override
    public double startLevel() {
        return legs.get(0).from[0];
    }

    @Override
    public List<PlanStep> steps() {
        return legs.stream()
                .map(leg -> {
                    Map<String, Double> values =
                            new TreeMap<>(model.readouts(leg.from, horizon.factors(), conditions(leg), leg.input));
                    IntStream.range(1, leg.to.length)
                            .forEach(i -> values.put(model.stateNames().get(i), leg.to[i]));
                    return new PlanStep(
                            leg.start,
                            leg.to[0],
                            leg.input.powerKw(),
                            leg.action.gateM3s(),
                            ActuatorStatuses.modeNames(model, leg.action.modes()),
                            pricing().priceEurMwh(leg.start),
                            0.0,
                            limit(leg),
                            values);
                })
                .toList();
    }

    @Override
    public Optional<Shortfall> shortfall() {
        return legs.stream()
                .filter(leg -> band(leg).breach(leg.to[0])
                        > Math.max(model.gauge().tolerance(), band(leg).breach(leg.from[0])))
                .map(leg -> model.shortfall(leg.to[0], band(leg)))
                .filter(shortfall -> shortfall.amount() > 0)
                .max(Comparator.comparingDouble(Shortfall::amount));
    }

    @Override
    public List<LadderStep> ladder(int steps, FlexVolumeLimit flexVolumeLimit) {
        List<LadderStep> ladder = new ArrayList<>();
        double below = Double.POSITIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        for (Leg leg : legs.subList(0, Math.min(steps, legs.size()))) {
            // A move may be held from now on, so the tightest step so far sets its room.
            below = Math.min(below, leg.to[0] - band(leg).low());
            above = Math.min(above, band(leg).high() - leg.to[0]);
            double kw = leg.input.powerKw() * state.getPowerFactor();
            ladder.add(new LadderStep(
                    Quarters.start(Quarters.of(leg.start)),
                    kw,
                    kw,
                    leg.action.gateM3s(),
                    ActuatorStatuses.modeNames(model, leg.action.modes()),
                    pricing().priceEurMwh(leg.start),
                    limit(leg),
                    ladder.size() < reach.withAlternatives() ? rungs(leg, below, above) : List.of(),
                    Map.of()));
        }
        return ladder;
    }

    @Override
    public DirectiveSimulator.Trial trial() {
        var reached = new AtomicReference<>(legs.get(0).from);
        return (index, asked) -> {
            Leg planned = legs.get(index);
            double[] from = requireNonNull(reached.get());
            int[] modes = DirectiveSimulator.modes(
                    model.actuators(),
                    asked,
                    model.headM(from, conditions(planned)),
                    planned.start,
                    horizon.endOf(planned.step));
            Arrays.setAll(
                    modes,
                    i -> solved.pumpsOut().contains(model.actuators().get(i).id()) ? Actuator.OFF : modes[i]);
            double gateM3s = Math.min(
                    Objects.requireNonNullElse(asked.getGateM3s(), planned.action.gateM3s()),
                    model.gateCapacityM3s(from, conditions(planned), true));
            Leg leg = leg(
                    planned.step, planned.start, planned.seconds, from, new ControlAction(modes, Math.max(0, gateM3s)));
            reached.set(leg.to);
            return new DirectiveSimulator.Tried(leg.action, leg.input.powerKw(), from[0], leg.to[0], fault(leg));
        };
    }

    @Override
    public List<PumpStatus> pumps() {
        return state.getPumps();
    }

    @Override
    public List<CurvePoint> demand(int first, int end) {
        List<Leg> product = legs.subList(first, end);
        List<DemandCurves.ConstantLoad> holds = new ArrayList<>();
        for (ControlAction option : solved.valueFunction().options()) {
            Leg held = product.get(0);
            for (Leg leg : product) {
                held = leg(
                        leg.step, leg.start, leg.seconds, leg.step == product.get(0).step ? leg.from : held.to, option);
            }
            holds.add(new DemandCurves.ConstantLoad(
                    held.input.powerKw(), solved.valueFunction().laterEur(held.step, held.to)));
        }
        return holds.isEmpty()
                ? List.of()
                : DemandCurves.lowerHull(
                        holds, product.stream().mapToDouble(Leg::seconds).sum() / 3.6e6);
    }

    private List<Rung> rungs(Leg planned, double below, double above) {
        List<Rung> rungs = new ArrayList<>();
        for (ControlAction option : solved.valueFunction().options()) {
            Leg other = leg(planned.step, planned.start, planned.seconds, planned.from, option);
            double extraKw = other.input.powerKw() - planned.input.powerKw();
            if (extraKw != 0) {
                double extraEur = solved.valueFunction().laterEur(planned.step, other.to)
                        - solved.valueFunction().laterEur(planned.step, planned.to);
                double risePerS = (other.to[0] - planned.to[0]) / planned.seconds;
                rungs.add(Ladders.rung(
                        pricing(),
                        planned.step,
                        -extraKw * state.getPowerFactor(),
                        -extraEur / (extraKw * planned.seconds / 3.6e6),
                        0,
                        (risePerS > 0 ? above : below) / Math.max(1e-12, Math.abs(risePerS)),
                        planned.seconds,
                        ActuatorStatuses.modeNames(model, option.modes())));
            }
        }
        return Ladders.listed(rungs, reach.sharesConnection());
    }

    private Leg leg(int step, Instant start, double seconds, double[] from, ControlAction action) {
        double[] conditions = horizon.conditions().get(step);
        ControlInput input = ControlInput.of(model.actuators(), action, model.headM(from, conditions));
        return new Leg(
                step,
                start,
                seconds,
                from,
                action,
                input,
                model.advance(from, horizon.factors(), conditions, input, seconds));
    }

    private Optional<String> fault(Leg leg) {
        if (!Double.isFinite(Arrays.stream(leg.to).sum())) {
            return Optional.of("its state is no number");
        } else if (leg.input.powerKw() > asset.gridConnection().limitKw()) {
            return Optional.of("it passes its power limit");
        } else if (!(leg.action.gateM3s() >= 0
                && leg.action.gateM3s() <= model.gateCapacityM3s(leg.from, conditions(leg), true))) {
            return Optional.of("the gate cannot pass " + leg.action.gateM3s() + " m3/s");
        }
        return model.fault(leg.from, leg.to, horizon.factors(), conditions(leg), leg.input);
    }

    private BindingLimit limit(Leg leg) {
        Band band = band(leg);
        boolean isGateFull = leg.action.gateM3s() > 0
                && leg.action.gateM3s() >= model.gateCapacityM3s(leg.from, conditions(leg), true);
        if (!solved.pumpsOut().isEmpty()) {
            return BindingLimit.OUTAGE;
        } else if (isGateFull
                || band.breach(leg.to[0]) > Math.max(model.gauge().tolerance(), band.breach(leg.from[0]))) {
            return BindingLimit.CAPACITY;
        } else if (leg.to[0] > band.high() - NEAR_SHARE * band.width()) {
            return BindingLimit.HIGH_LEVEL;
        }
        return leg.to[0] < band.low() + NEAR_SHARE * band.width() ? BindingLimit.LOW_LEVEL : BindingLimit.NONE;
    }

    private double[] read(int step) {
        double[] read =
                model.steadyState(state.getLevelM(), horizon.conditions().get(step));
        Arrays.setAll(
                read,
                i -> i == 0
                        ? read[0]
                        : state.getValues().getOrDefault(model.stateNames().get(i), read[i]));
        return read;
    }

    private double[] conditions(Leg leg) {
        return horizon.conditions().get(leg.step);
    }

    private Band band(Leg leg) {
        return model.bands().at(horizon.endOf(leg.step));
    }
}
