package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.kind.Foresight;
import io.headroom.domain.internal.kind.Horizon;
import io.headroom.domain.internal.kind.Nodes;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.Quarters;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The backward pass for a tank: what the rest of the horizon costs from any temperature. */
final class HeatValue implements Foresight {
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
    private final List<Wish> options;
    private final double lowC;
    private final double highC;
    private final double cellK;
    private final double coldEurK;
    /** By step and node: the cost from the end of that step on, apart from its own penalty. */
    private final double[][] afterEur;

    HeatValue(Boiler boiler, Horizon horizon) {
        this.boiler = boiler;
        this.horizon = horizon;
        options = IntStream.range(Pump.OFF, boiler.stepsWithin(horizon.limitKw()))
                .mapToObj(mode -> new Wish(new int[] {mode}, 0))
                .toList();
        lowC = boiler.limits().comfortC() + boiler.limits().marginC();
        highC = boiler.limits().mostC() - boiler.limits().marginC();
        cellK = (highC - lowC) / BAND_CELLS;
        double dearestEurMwh = horizon.tariffs().stream()
                .mapToDouble(tariff -> Math.max(Math.abs(tariff.buyEurMwh()), Math.abs(tariff.sellEurMwh())))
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
    public Wish best(Now at, Tariff tariff) {
        Boiler.Response response =
                boiler.response(horizon.factors(), horizon.conditions().get(at.step()), at.seconds());
        Wish best = options.get(0);
        double leastEur = Double.POSITIVE_INFINITY;
        for (Wish option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double endC = response.keeps() * at.state()[0] + response.driftC() + response.perKwC() * kw;
            double eur = tariff.costEur(kw, kw, at.seconds()) + laterEur(at.step(), new double[] {endC});
            if (eur < leastEur) {
                leastEur = eur;
                best = option;
            }
        }
        return best;
    }

    @Override
    public List<Wish> options() {
        return options;
    }

    @Override
    public double laterEur(int step, double[] state) {
        return penaltyEur(state[0]) + Nodes.valueAt(afterEur[step], position(state[0]));
    }

    private double[] before(int step, double[] penaltyEur) {
        double[] after = afterEur[step].clone();
        double[] best = new double[after.length];
        for (int node = 0; node < after.length; node++) {
            after[node] += penaltyEur[node];
            best[node] = Double.POSITIVE_INFINITY;
        }
        Boiler.Response response =
                boiler.response(horizon.factors(), horizon.conditions().get(step), Quarters.SECONDS);
        for (Wish option : options) {
            double kw = boiler.powerKw(option.modes()[0]);
            double eur = horizon.tariffs().get(step).costEur(kw, Quarters.SECONDS);
            double first = position(response.keeps() * temperatureC(0) + response.driftC() + response.perKwC() * kw);
            double keeps = response.keeps();
            for (int node = 0; node < best.length; node++) {
                double total = eur + Nodes.valueAt(after, first + keeps * node);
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
                .mapToDouble(Tariff::midEurMwh)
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
                        + UNDER_HARD_LIMIT * Math.max(0, boiler.limits().leastC() - tankC)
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
