package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.kind.Foresight;
import io.headroom.domain.internal.kind.Horizon;
import io.headroom.domain.internal.kind.SelfPlanned;
import io.headroom.domain.internal.kind.Shortfall;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Rung;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.worker.internal.planner.DemandCurves;
import io.headroom.worker.internal.pool.PumpStatuses;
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
final class KindCourse implements Course {
    /** A plan this near a limit, as a share of the band, is bound by it. */
    private static final double NEAR_SHARE = 0.03;

    /** One step, from a state to the next. */
    private record Leg(int step, Instant start, double seconds, double[] from, Wish wish, Drive drive, double[] to) {}

    private final Asset asset;
    private final Solved.OfKind solved;
    private final SelfPlanned model;
    private final Horizon horizon;
    private final AssetState state;
    private final Reach reach;
    private final List<Leg> legs = new ArrayList<>();

    KindCourse(Asset asset, Solved.OfKind solved, Trigger trigger, AssetState state, Reach reach) {
        this.asset = asset;
        this.solved = solved;
        this.state = state;
        this.reach = reach;
        model = solved.model();
        horizon = solved.horizon();
        IntFunction<Tariff> tariffs = solved.pricing().tariffsWith(trigger.getNear());
        Instant start = trigger.getTime();
        int first = solved.pricing().stepOf(start);
        double gateM3s = state.getValues().getOrDefault(Gaps.GATE, 0.0);
        // The reading is carried forward to now on what it found running.
        double[] at = leg(
                        first,
                        start,
                        Math.max(0, Quarters.secondsBetween(state.getTime(), start)),
                        read(first),
                        new Wish(PumpStatuses.modes(model, state.getPumps()), gateM3s))
                .to;
        for (int step = first; step < horizon.steps() && legs.size() < reach.steps(); step++) {
            double seconds = Quarters.secondsBetween(start, horizon.endOf(step));
            Leg leg = leg(
                    step,
                    start,
                    seconds,
                    at,
                    solved.foresight().best(new Foresight.Now(step, seconds, at, gateM3s), tariffs.apply(step)));
            legs.add(leg);
            at = leg.to;
            gateM3s = leg.wish.gateM3s();
            start = horizon.endOf(step);
        }
    }

    @Override
    public Pricing pricing() {
        return solved.pricing();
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
                            new TreeMap<>(model.readouts(leg.from, horizon.factors(), conditions(leg), leg.drive));
                    IntStream.range(1, leg.to.length)
                            .forEach(i -> values.put(model.stateNames().get(i), leg.to[i]));
                    return new PlanStep(
                            leg.start,
                            leg.to[0],
                            leg.drive.powerKw(),
                            leg.wish.gateM3s(),
                            PumpStatuses.names(model, leg.wish.modes()),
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
                .filter(leg -> band(leg).breachM(leg.to[0])
                        > Math.max(model.gauge().tolerance(), band(leg).breachM(leg.from[0])))
                .map(leg -> model.shortfall(leg.to[0], band(leg)))
                .filter(shortfall -> shortfall.amount() > 0)
                .max(Comparator.comparingDouble(Shortfall::amount));
    }

    @Override
    public List<LadderStep> ladder(int steps, Room room) {
        List<LadderStep> ladder = new ArrayList<>();
        double below = Double.POSITIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        for (Leg leg : legs.subList(0, Math.min(steps, legs.size()))) {
            // A move may be held from now on, so the tightest step so far sets its room.
            below = Math.min(below, leg.to[0] - band(leg).lowM());
            above = Math.min(above, band(leg).highM() - leg.to[0]);
            double kw = leg.drive.powerKw() * state.getPowerFactor();
            ladder.add(new LadderStep(
                    Quarters.start(Quarters.of(leg.start)),
                    kw,
                    kw,
                    leg.wish.gateM3s(),
                    PumpStatuses.names(model, leg.wish.modes()),
                    pricing().priceEurMwh(leg.start),
                    limit(leg),
                    ladder.size() < reach.withAlternatives() ? rungs(leg, below, above) : List.of(),
                    Map.of()));
        }
        return ladder;
    }

    @Override
    public Directed.Trial trial() {
        var reached = new AtomicReference<>(legs.get(0).from);
        return (index, asked) -> {
            Leg planned = legs.get(index);
            double[] from = requireNonNull(reached.get());
            int[] modes = Directed.modes(
                    model.pumps(),
                    asked,
                    model.headM(from, conditions(planned)),
                    planned.start,
                    horizon.endOf(planned.step));
            Arrays.setAll(
                    modes, i -> solved.pumpsOut().contains(model.pumps().get(i).id()) ? Pump.OFF : modes[i]);
            double gateM3s = Math.min(
                    Objects.requireNonNullElse(asked.getGateM3s(), planned.wish.gateM3s()),
                    model.gateCapacityM3s(from, conditions(planned), true));
            Leg leg = leg(planned.step, planned.start, planned.seconds, from, new Wish(modes, Math.max(0, gateM3s)));
            reached.set(leg.to);
            return new Directed.Tried(leg.wish, leg.drive.powerKw(), from[0], leg.to[0], fault(leg));
        };
    }

    @Override
    public List<PumpStatus> pumps() {
        return state.getPumps();
    }

    @Override
    public List<CurvePoint> demand(int first, int end) {
        List<Leg> product = legs.subList(first, end);
        List<DemandCurves.Hold> holds = new ArrayList<>();
        for (Wish option : solved.foresight().options()) {
            Leg held = product.get(0);
            for (Leg leg : product) {
                held = leg(
                        leg.step, leg.start, leg.seconds, leg.step == product.get(0).step ? leg.from : held.to, option);
            }
            holds.add(new DemandCurves.Hold(
                    held.drive.powerKw(), solved.foresight().laterEur(held.step, held.to)));
        }
        return holds.isEmpty()
                ? List.of()
                : DemandCurves.lowerHull(
                        holds, product.stream().mapToDouble(Leg::seconds).sum() / 3.6e6);
    }

    private List<Rung> rungs(Leg planned, double below, double above) {
        List<Rung> rungs = new ArrayList<>();
        for (Wish option : solved.foresight().options()) {
            Leg other = leg(planned.step, planned.start, planned.seconds, planned.from, option);
            double extraKw = other.drive.powerKw() - planned.drive.powerKw();
            if (extraKw != 0) {
                double extraEur = solved.foresight().laterEur(planned.step, other.to)
                        - solved.foresight().laterEur(planned.step, planned.to);
                double risePerS = (other.to[0] - planned.to[0]) / planned.seconds;
                rungs.add(Ladders.rung(
                        pricing(),
                        planned.step,
                        -extraKw * state.getPowerFactor(),
                        -extraEur / (extraKw * planned.seconds / 3.6e6),
                        0,
                        (risePerS > 0 ? above : below) / Math.max(1e-12, Math.abs(risePerS)),
                        planned.seconds,
                        PumpStatuses.names(model, option.modes())));
            }
        }
        return Ladders.listed(rungs, reach.sharesConnection());
    }

    private Leg leg(int step, Instant start, double seconds, double[] from, Wish wish) {
        double[] conditions = horizon.conditions().get(step);
        Drive drive = Drive.of(model.pumps(), wish, model.headM(from, conditions));
        return new Leg(
                step,
                start,
                seconds,
                from,
                wish,
                drive,
                model.advance(from, horizon.factors(), conditions, drive, seconds));
    }

    private Optional<String> fault(Leg leg) {
        if (!Double.isFinite(Arrays.stream(leg.to).sum())) {
            return Optional.of("its state is no number");
        } else if (leg.drive.powerKw() > asset.connection().limitKw()) {
            return Optional.of("it passes its power limit");
        } else if (!(leg.wish.gateM3s() >= 0
                && leg.wish.gateM3s() <= model.gateCapacityM3s(leg.from, conditions(leg), true))) {
            return Optional.of("the gate cannot pass " + leg.wish.gateM3s() + " m3/s");
        }
        return model.fault(leg.from, leg.to, horizon.factors(), conditions(leg), leg.drive);
    }

    private BindingLimit limit(Leg leg) {
        Band band = band(leg);
        boolean isGateFull =
                leg.wish.gateM3s() > 0 && leg.wish.gateM3s() >= model.gateCapacityM3s(leg.from, conditions(leg), true);
        if (!solved.pumpsOut().isEmpty()) {
            return BindingLimit.OUTAGE;
        } else if (isGateFull
                || band.breachM(leg.to[0]) > Math.max(model.gauge().tolerance(), band.breachM(leg.from[0]))) {
            return BindingLimit.CAPACITY;
        } else if (leg.to[0] > band.highM() - NEAR_SHARE * band.widthM()) {
            return BindingLimit.HIGH_LEVEL;
        }
        return leg.to[0] < band.lowM() + NEAR_SHARE * band.widthM() ? BindingLimit.LOW_LEVEL : BindingLimit.NONE;
    }

    private double[] read(int step) {
        double[] read = model.settled(state.getLevelM(), horizon.conditions().get(step));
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
