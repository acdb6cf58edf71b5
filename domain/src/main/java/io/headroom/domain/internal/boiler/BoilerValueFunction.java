package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.Interpolation;
import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Horizon;
import io.headroom.plant.ValueFunction;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The backward pass for a tank: what the rest of the horizon costs from any temperature. */
final class BoilerValueFunction implements ValueFunction {
    private static final int BAND_CELLS = 250;
    /** Under the band, so that plans know how deep a dip goes. */
    private static final int UNDER_CELLS = 20;

    private static final int OVER_CELLS = 2;
    private static final double OVER_DEAREST_PRICE = 100;
    private static final double LEAST_DEAREST_EUR_MWH = 500;
    /** Too hot is always a choice, so it must not pay even to soften a shortfall. */
    private static final double HOT_OVER_COLD = 1_000;

    private static final double UNDER_HARD_LIMIT = 10;

    private final Boiler boiler;
    private final Horizon horizon;
    private final List<ControlAction> options;
    private final double lowC;
    private final double highC;
    private final double cellK;
    private final double coldEurK;
    /** By step and node: the cost from the end of that step on, apart from its own penalty. */
    private final double[][] afterEur;

    BoilerValueFunction(Boiler boiler, Horizon horizon) {
        this.boiler = boiler;
        this.horizon = horizon;
        options = IntStream.range(Actuator.OFF, boiler.stepsWithin(horizon.limitKw()))
                .mapToObj(mode -> new ControlAction(new int[] {mode}, 0))
                .toList();
        lowC = boiler.temperatureLimits().comfortC()
                + boiler.temperatureLimits().marginC();
        highC = boiler.temperatureLimits().maxC() - boiler.temperatureLimits().marginC();
        cellK = (highC - lowC) / BAND_CELLS;
        double dearestEurMwh = horizon.tariffs().stream()
                .mapToDouble(
                        stepTariff -> Math.max(Math.abs(stepTariff.buyEurMwh()), Math.abs(stepTariff.sellEurMwh())))
                .reduce(LEAST_DEAREST_EUR_MWH, Math::max);
        coldEurK = OVER_DEAREST_PRICE * dearestEurMwh * mwhPerK();
        afterEur = new double[horizon.steps()][];
        afterEur[horizon.steps() - 1] = leftoverEur();
        double[] penaltyEur = byNode(this::penaltyEur);
        for (int step = horizon.steps() - 1; step > 0; step--) {
            afterEur[step - 1] = before(step, penaltyEur);
        }
    }

    @Override
    public ControlAction best(Now at, StepTariff stepTariff) {
        Boiler.StepResponse stepResponse =
                boiler.response(horizon.factors(), horizon.conditions().get(at.step()), at.seconds());
        ControlAction best = options.get(0);
        double leastEur = Double.POSITIVE_INFINITY;
        for (ControlAction option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double endC = stepResponse.retention() * at.state()[0] + stepResponse.driftC() + stepResponse.perKwC() * kw;
            double eur = stepTariff.costEur(kw, kw, at.seconds()) + laterEur(at.step(), new double[] {endC});
            if (eur < leastEur) {
                leastEur = eur;
                best = option;
            }
        }
        return best;
    }

    @Override
    public List<ControlAction> options() {
        return options;
    }

    @Override
    public double laterEur(int step, double[] state) {
        return penaltyEur(state[0]) + Interpolation.valueAt(afterEur[step], position(state[0]));
    }

    private double[] before(int step, double[] penaltyEur) {
        double[] after = afterEur[step].clone();
        double[] best = new double[after.length];
        for (int node = 0; node < after.length; node++) {
            after[node] += penaltyEur[node];
            best[node] = Double.POSITIVE_INFINITY;
        }
        Boiler.StepResponse stepResponse =
                boiler.response(horizon.factors(), horizon.conditions().get(step), Quarters.SECONDS);
        for (ControlAction option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double eur = horizon.tariffs().get(step).costEur(kw, Quarters.SECONDS);
            double first = position(
                    stepResponse.retention() * temperatureC(0) + stepResponse.driftC() + stepResponse.perKwC() * kw);
            double keeps = stepResponse.retention();
            for (int node = 0; node < best.length; node++) {
                double total = eur + Interpolation.valueAt(after, first + keeps * node);
                best[node] = total < best[node] ? total : best[node];
            }
        }
        return best;
    }

    /** Heat that is left is worth what it costs in the horizon's cheaper steps, and never less than nothing. */
    private double[] leftoverEur() {
        if (horizon.endLevel().isPresent()) {
            return byNode(tankC -> coldEurK * Math.max(0, horizon.endLevel().getAsDouble() - tankC));
        }
        double cheapEurMwh = horizon.tariffs().stream()
                .mapToDouble(StepTariff::midEurMwh)
                .sorted()
                .skip(horizon.steps() / 20)
                .findFirst()
                .orElseThrow();
        // Less a fifth for what is lost before it is used.
        return byNode(tankC -> -0.8 * Math.max(0, cheapEurMwh) * mwhPerK() * tankC);
    }

    private double penaltyEur(double tankC) {
        return coldEurK
                * (Math.max(0, lowC - tankC)
                        + UNDER_HARD_LIMIT
                                * Math.max(0, boiler.temperatureLimits().minC() - tankC)
                        + HOT_OVER_COLD * Math.max(0, tankC - highC));
    }

    private double mwhPerK() {
        return boiler.heatKjK() / boiler.efficiency() / 3.6e6;
    }

    private double[] byNode(DoubleUnaryOperator eur) {
        return IntStream.rangeClosed(0, UNDER_CELLS + BAND_CELLS + OVER_CELLS)
                .mapToDouble(node -> eur.applyAsDouble(temperatureC(node)))
                .toArray();
    }

    private double temperatureC(int node) {
        return lowC + (node - UNDER_CELLS) * cellK;
    }

    private double position(double tankC) {
        return (tankC - lowC) / cellK + UNDER_CELLS;
    }
}
