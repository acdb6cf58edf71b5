package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.Interpolation;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ForecastMargin;
import io.headroom.plant.Horizon;
import io.headroom.plant.Shortfall;
import io.headroom.plant.StepTariff;
import io.headroom.plant.StepwiseValueFunction;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A dynamic programme over the tank's temperature: what the rest of the horizon costs from any temperature. */
final class BoilerValueFunction extends StepwiseValueFunction {
    private static final int CELLS_IN_BAND = 250;
    /** The grid reaches well under the band, so that plans know how deep an unavoidable dip goes. */
    private static final int CELLS_UNDER_BAND = 20;

    private static final int CELLS_OVER_BAND = 2;
    /** Being too cold costs this many times what the missing heat would at the horizon's highest price. */
    private static final double PENALTY_TO_PRICE_RATIO = 100;

    private static final double MIN_PEAK_PRICE_EUR_MWH = 500;
    /** Overheating can always be avoided, so it must not pay even if it softens a later shortfall. */
    private static final double HOT_TO_COLD_RATIO = 1_000;
    /** Each degree under the hard limit adds this many times the penalty for a degree under the band. */
    private static final double HARD_LIMIT_RATIO = 10;
    /** The share of the heat at the end of the horizon that is still there when it is used. */
    private static final double USABLE_HEAT_SHARE = 0.8;

    private final Boiler boiler;
    private final List<ControlAction> options;
    private final double lowC;
    private final double highC;
    private final double cellK;
    private final double coldEurK;
    /** By step and node: the cost from the end of that step on, without the penalty for ending the step there. */
    private final double[][] afterEur;

    BoilerValueFunction(Boiler boiler, Horizon horizon) {
        super(boiler, horizon);
        this.boiler = boiler;
        int heaterSteps = horizon.isAvailable(boiler.heater()) ? boiler.stepsWithin(horizon.limitKw()) : 0;
        options = IntStream.range(Actuator.OFF, heaterSteps)
                .mapToObj(ControlAction::ofModes)
                .toList();
        lowC = boiler.limits().comfortC() + boiler.limits().marginC();
        highC = boiler.limits().maxC() - boiler.limits().marginC();
        cellK = (highC - lowC) / CELLS_IN_BAND;
        double peakEurMwh = horizon.tariffs().stream()
                .mapToDouble(tariff -> Math.max(Math.abs(tariff.buyEurMwh()), Math.abs(tariff.sellEurMwh())))
                .reduce(MIN_PEAK_PRICE_EUR_MWH, Math::max);
        coldEurK = PENALTY_TO_PRICE_RATIO * peakEurMwh * mwhPerK();
        afterEur = new double[horizon.steps()][];
        afterEur[horizon.steps() - 1] = terminalEur();

        for (int step = horizon.steps() - 1; step > 0; step--) {
            afterEur[step - 1] = costsBefore(step);
        }
    }

    @Override
    protected ControlAction bestAction(DecisionPoint at) {
        Boiler.StepResponse response =
                boiler.response(horizon.factors(), horizon.conditions().get(at.step()), at.seconds());
        ControlAction best = options.get(0);
        double minEur = Double.POSITIVE_INFINITY;
        for (ControlAction option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double endC = response.endC(at.state()[0], kw);
            double eur = at.tariff().costEur(kw, kw, at.seconds()) + costToGoEur(at.step(), new double[] {endC});
            if (eur < minEur) {
                minEur = eur;
                best = option;
            }
        }
        return best;
    }

    @Override
    protected List<ControlAction> options() {
        return options;
    }

    @Override
    protected double costToGoEur(int step, double[] state) {
        return penaltyEur(step, state[0]) + Interpolation.valueAt(afterEur[step], position(state[0]));
    }

    @Override
    protected Shortfall shortfall(double temperatureC, Band band) {
        double kwh = Math.max(0, band.low() - temperatureC) * boiler.heatKjK() / 3600;
        return new Shortfall(
                "shortfall_kwh",
                kwh,
                String.format(
                        Locale.ROOT,
                        "demand will pass capacity: up to %,.0f kWh of heat short, at %s%s",
                        kwh,
                        boiler.gauge().format(temperatureC),
                        temperatureC < boiler.limits().minC() ? ", which is under the hard limit" : ""));
    }

    /** One step of the backward pass: the least cost from each node at the start of the step. */
    private double[] costsBefore(int step) {
        double[] after = afterEur[step].clone();
        double[] best = new double[after.length];
        for (int node = 0; node < after.length; node++) {
            after[node] += penaltyEur(step, temperatureC(node));
            best[node] = Double.POSITIVE_INFINITY;
        }
        Boiler.StepResponse response =
                boiler.response(horizon.factors(), horizon.conditions().get(step), Horizon.STEP_S);
        for (ControlAction option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double eur = horizon.tariffs().get(step).costEur(kw, Horizon.STEP_S);
            double first = position(response.endC(temperatureC(0), kw));
            double retention = response.retention();
            for (int node = 0; node < best.length; node++) {
                double total = eur + Interpolation.valueAt(after, first + retention * node);
                best[node] = total < best[node] ? total : best[node];
            }
        }
        return best;
    }

    /**
     * Heat that is left at the end is worth what it costs in the cheapest twentieth of the steps, and at least zero.
     */
    private double[] terminalEur() {
        if (horizon.endValue().isPresent()) {
            return byNode(tankC -> coldEurK * Math.max(0, horizon.endValue().getAsDouble() - tankC));
        }
        double cheapEurMwh = horizon.tariffs().stream()
                .mapToDouble(StepTariff::midEurMwh)
                .sorted()
                .skip(horizon.steps() / 20)
                .findFirst()
                .orElseThrow();
        return byNode(tankC -> -USABLE_HEAT_SHARE * Math.max(0, cheapEurMwh) * mwhPerK() * tankC);
    }

    private double penaltyEur(int step, double tankC) {
        return ForecastMargin.penaltyEur(horizon, step, tankC - lowC, mwhPerK())
                + coldEurK
                        * (Math.max(0, lowC - tankC)
                                + HARD_LIMIT_RATIO * Math.max(0, boiler.limits().minC() - tankC)
                                + HOT_TO_COLD_RATIO * Math.max(0, tankC - highC));
    }

    private double mwhPerK() {
        return boiler.heatKjK() / boiler.efficiency() / 3.6e6;
    }

    private double[] byNode(DoubleUnaryOperator eur) {
        return IntStream.rangeClosed(0, CELLS_UNDER_BAND + CELLS_IN_BAND + CELLS_OVER_BAND)
                .mapToDouble(node -> eur.applyAsDouble(temperatureC(node)))
                .toArray();
    }

    private double temperatureC(int node) {
        return lowC + (node - CELLS_UNDER_BAND) * cellK;
    }

    private double position(double tankC) {
        return (tankC - lowC) / cellK + CELLS_UNDER_BAND;
    }
}
