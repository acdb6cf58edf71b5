package io.headroom.plant;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The plan of a {@link StepwiseValueFunction}: its best actions, applied to the plant's physics one step after another.
 */
final class StepwiseTrajectory implements Trajectory {
    /** A step that ends within this share of the band from a limit is reported as bound by that limit. */
    private static final double NEAR_LIMIT_SHARE = 0.03;

    private static final double KJ_PER_MWH = 3.6e6;

    /** What an action does in one step. */
    private record Effect(double kw, double[] to) {}

    private final StepwiseValueFunction valueFunction;
    private final PlantModel model;
    private final Horizon horizon;
    private final int firstStep;
    private final List<Step> steps = new ArrayList<>();

    StepwiseTrajectory(StepwiseValueFunction valueFunction, PlanStart start) {
        this.valueFunction = valueFunction;
        model = valueFunction.model;
        horizon = valueFunction.horizon;
        firstStep = horizon.stepOf(start.time());
        ControlAction action = start.measurement().action();
        // The plant has gone on doing the same since it was measured.
        double[] state = apply(action, start.measurement().state(), start.conditions(), start.measurementAgeS()).to;
        Instant time = start.time();
        for (int step = firstStep; step < horizon.steps() && steps.size() < start.steps(); step++) {
            double seconds = Duration.between(time, horizon.endOf(step)).toMillis() / 1000.0;
            double[] conditions = step == firstStep
                    ? start.conditions()
                    : horizon.conditions().get(step);
            action = valueFunction.bestAction(new StepwiseValueFunction.DecisionPoint(
                    step, seconds, state, action.gateM3s(), start.tariffs().apply(step)));
            Effect effect = apply(action, state, conditions, seconds);
            PlanLimit limit = bindingLimit(steps.size(), state, conditions, action, effect.to);
            steps.add(new Step(time, seconds, state, conditions, action, effect.kw, effect.kw, effect.to, 0, limit));
            state = effect.to;
            time = horizon.endOf(step);
        }
    }

    @Override
    public List<Step> steps() {
        return Collections.unmodifiableList(steps);
    }

    @Override
    public List<Alternative> alternatives(int index) {
        // An alternative may be held from now on, so the tightest step so far sets the room for it.
        double roomBelow = Double.POSITIVE_INFINITY;
        double roomAbove = Double.POSITIVE_INFINITY;
        for (int i = 0; i <= index; i++) {
            roomBelow = Math.min(roomBelow, steps.get(i).to()[0] - bandAfter(i).low());
            roomAbove = Math.min(roomAbove, bandAfter(i).high() - steps.get(i).to()[0]);
        }
        Step planned = steps.get(index);
        List<Alternative> alternatives = new ArrayList<>();
        for (ControlAction option : valueFunction.options()) {
            Effect other = apply(option, planned.from(), planned.conditions(), planned.seconds());
            double extraKw = other.kw - planned.meanKw();
            if (extraKw != 0) {
                double extraEur = costToGoEur(index, other.to) - costToGoEur(index, planned.to());
                double risePerS = (other.to[0] - planned.to()[0]) / planned.seconds();
                alternatives.add(new Alternative(
                        option.modes(),
                        extraKw,
                        -extraEur / (extraKw * planned.seconds() / KJ_PER_MWH),
                        0,
                        (risePerS > 0 ? roomAbove : roomBelow) / Math.max(1e-12, Math.abs(risePerS))));
            }
        }
        return alternatives;
    }

    @Override
    public List<ConstantPower> constantPowers(int first, int end) {
        List<ConstantPower> powers = new ArrayList<>();
        for (ControlAction option : valueFunction.options()) {
            var held = new Effect(0, steps.get(first).from());
            for (Step step : steps.subList(first, end)) {
                held = apply(option, held.to, step.conditions(), step.seconds());
            }
            powers.add(new ConstantPower(held.kw, costToGoEur(end - 1, held.to)));
        }
        return powers;
    }

    @Override
    public Optional<Shortfall> shortfall() {
        List<Shortfall> shortfalls = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            if (movesOutwards(bandAfter(i), steps.get(i).from(), steps.get(i).to())) {
                shortfalls.add(valueFunction.shortfall(steps.get(i).to()[0], bandAfter(i)));
            }
        }
        return shortfalls.stream()
                .filter(shortfall -> shortfall.amount() > 0)
                .max(Comparator.comparingDouble(Shortfall::amount));
    }

    private Effect apply(ControlAction action, double[] from, double[] conditions, double seconds) {
        ControlInput input = ControlInput.of(model.actuators(), action, model.headM(from, conditions));
        return new Effect(input.powerKw(), model.advance(from, horizon.factors(), conditions, input, seconds));
    }

    private PlanLimit bindingLimit(int index, double[] from, double[] conditions, ControlAction action, double[] to) {
        Band band = bandAfter(index);
        boolean isGateFull = action.gateM3s() > 0 && action.gateM3s() >= model.gateCapacityM3s(from, conditions, true);
        if (!horizon.unavailable().isEmpty()) {
            return PlanLimit.OUTAGE;
        } else if (isGateFull || movesOutwards(band, from, to)) {
            return PlanLimit.CAPACITY;
        } else if (to[0] > band.high() - NEAR_LIMIT_SHARE * band.width()) {
            return PlanLimit.HIGH_LEVEL;
        }
        return to[0] < band.low() + NEAR_LIMIT_SHARE * band.width() ? PlanLimit.LOW_LEVEL : PlanLimit.NONE;
    }

    /** Whether a step ends outside the band, and further outside than it began. */
    private boolean movesOutwards(Band band, double[] from, double[] to) {
        return band.breach(to[0]) > Math.max(model.gauge().tolerance(), band.breach(from[0]));
    }

    private double costToGoEur(int index, double[] state) {
        return valueFunction.costToGoEur(firstStep + index, state);
    }

    private Band bandAfter(int index) {
        return model.bands().at(horizon.endOf(firstStep + index));
    }
}
