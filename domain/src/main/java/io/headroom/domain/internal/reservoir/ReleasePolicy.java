package io.headroom.domain.internal.reservoir;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Horizon;
import io.headroom.plant.Shortfall;
import io.headroom.plant.StepwiseValueFunction;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Plans a flood gate. Going backwards, it finds the <i>guide curve</i>: for each step, the highest level from which an
 * open gate still keeps the band. Releasing only what keeps the lake under that curve spills the least water.
 */
final class ReleasePolicy extends StepwiseValueFunction {
    /**
     * The guide curve is approached over at least this many steps, so that a ripple on the gauge does not move the
     * gate.
     */
    private static final int MIN_APPROACH_STEPS = 4 * Quarters.PER_HOUR;

    private static final int LOOK_AHEAD_STEPS = 12 * Quarters.PER_HOUR;
    /** A metre above the band counts as this many metres below it. */
    private static final double ABOVE_TO_BELOW_RATIO = 10;

    private static final int DRAWDOWNS_TRIED = 4;

    private final Reservoir reservoir;
    private final Lake lake;

    private final Band[] bands;
    /** The guide curve with all margins, at the end of each step. */
    private final double[] guideM;

    ReleasePolicy(Reservoir reservoir, Horizon horizon) {
        super(reservoir, horizon);
        this.reservoir = reservoir;
        lake = reservoir.lake();
        bands = IntStream.range(0, horizon.steps())
                .mapToObj(step -> reservoir.bands().at(horizon.endOf(step)))
                .toArray(Band[]::new);
        double[] withoutMarginsM = withBestDrawdown(guideCurveM(step -> 0, 1));
        guideM = guideCurveM(this::marginM, 1 + reservoir.rules().inflowMargin());
        // A margin must never take the lake under its band.
        Arrays.setAll(
                guideM,
                step -> Math.min(
                        withoutMarginsM[step],
                        Math.max(
                                guideM[step],
                                bands[step].low() + reservoir.rules().safetyMarginM())));
    }

    @Override
    protected ControlAction bestAction(DecisionPoint at) {
        double damM = at.state()[1];
        double[] conditions = horizon.conditions().get(at.step());
        double riseM3s = reservoir.rules().maxRiseM3sH() * Quarters.HOURS;
        double areaM2 = lake.areaM2(at.state()[0]);
        double guidedM3s = 0;
        double bandM3s = 0;
        double inflowM3 = 0;
        double seconds = 0;
        int last = Math.min(LOOK_AHEAD_STEPS, horizon.steps() - at.step()) - 1;
        for (int ahead = 0; ahead <= last; ahead++) {
            int step = at.step() + ahead;
            seconds += ahead == 0 ? at.seconds() : Quarters.SECONDS;
            inflowM3 += (ahead == 0 ? at.seconds() : Quarters.SECONDS)
                    * horizon.conditions().get(step)[0];
            if (ahead >= Math.min(last, MIN_APPROACH_STEPS)) {
                guidedM3s = Math.max(guidedM3s, ((at.state()[0] - guideM[step]) * areaM2 + inflowM3) / seconds);
            }
            // The lowest outflow now that still keeps the band, provided that the outflow then rises at its maximum
            // rate.
            bandM3s = Math.max(
                    bandM3s,
                    ((at.state()[0] - bands[step].high()) * areaM2 + inflowM3) / seconds - riseM3s * ahead / 2);
        }
        double[] before = horizon.conditions().get(Math.max(0, at.step() - 1));
        double cappedM3s = reservoir.outflowM3s(damM, horizon.factors(), before, at.lastGateM3s())
                + riseM3s * at.seconds() / Quarters.SECONDS;
        // The band comes before the limit on how fast the outflow rises, and the minimum outflow comes before both.
        double outflowM3s = Math.max(bandM3s, Math.min(guidedM3s, cappedM3s));
        double gateM3s = (outflowM3s - reservoir.turbines().flowM3s(damM, conditions[1])) / horizon.factors()[0];
        double minM3s = reservoir.minGateM3s(damM, conditions) / Math.min(1, horizon.factors()[0]);
        return new ControlAction(new int[0], Math.min(lake.gateM3s(damM), Math.max(gateM3s, minM3s)));
    }

    @Override
    protected Shortfall shortfall(double levelM, Band band) {
        boolean isAbove = levelM > band.high();
        double m3 = band.breach(levelM) * lake.areaM2((levelM + (isAbove ? band.high() : band.low())) / 2);
        return isAbove
                ? Shortfall.ofWater(m3)
                : new Shortfall(
                        Shortfall.WATER,
                        m3,
                        String.format(Locale.ROOT, "outflow will pass inflow: up to %,.0f m3 under the band", m3));
    }

    /** A reservoir buys no power to weigh the forecast margin against, so it keeps all of it unless that has no price. */
    private double marginM(int step) {
        return reservoir.rules().safetyMarginM()
                + (horizon.forecastMarginEurMwh() > 0 ? horizon.forecastMargins()[step] : 0);
    }

    private double[] guideCurveM(IntToDoubleFunction marginM, double inflowFactor) {
        double[] curveM = new double[horizon.steps()];
        double levelM = horizon.endValue().orElse(Double.POSITIVE_INFINITY) - marginM.applyAsDouble(curveM.length - 1);
        for (int step = curveM.length - 1; step >= 0; step--) {
            curveM[step] = Math.max(0, Math.min(levelM, bands[step].high() - marginM.applyAsDouble(step)));
            levelM = curveM[step] + fallM(step, curveM[step], inflowFactor);
        }
        return curveM;
    }

    /**
     * If a flood needs more room than the band has, picks how far to draw the lake under the band for the least breach.
     */
    private double[] withBestDrawdown(double[] curveM) {
        double dipM = IntStream.range(0, curveM.length)
                .mapToDouble(step -> bands[step].low() - curveM[step])
                .max()
                .orElseThrow();
        if (dipM <= 0) {
            return curveM;
        }
        return IntStream.rangeClosed(0, DRAWDOWNS_TRIED)
                .mapToObj(tried -> IntStream.range(0, curveM.length)
                        .mapToDouble(step -> Math.max(curveM[step], bands[step].low() - dipM * tried / DRAWDOWNS_TRIED))
                        .toArray())
                .map(floored -> Map.entry(weightedBreachM(floored), floored))
                .min(Map.Entry.comparingByKey())
                .orElseThrow()
                .getValue();
    }

    /**
     * The weighted metres outside the band, summed over the steps, if the lake follows this curve as well as it can.
     */
    private double weightedBreachM(double[] curveM) {
        double levelM = curveM[0];
        double sum = 0;
        for (int step = 1; step < curveM.length; step++) {
            double keptM = levelM + horizon.conditions().get(step)[0] * Quarters.SECONDS / lake.areaM2(levelM);
            levelM = Math.max(levelM - fallM(step, levelM, 1), Math.min(keptM, curveM[step]));
            sum += bands[step].breach(levelM) * (levelM > bands[step].high() ? ABOVE_TO_BELOW_RATIO : 1);
        }
        return sum;
    }

    /** How far the lake falls in a step with the gate fully open. */
    private double fallM(int step, double levelM, double inflowFactor) {
        double[] conditions = horizon.conditions().get(step);
        DoubleUnaryOperator outflowM3s =
                damM -> reservoir.outflowM3s(damM, horizon.factors(), conditions, Double.POSITIVE_INFINITY);
        double netM3s =
                outflowM3s.applyAsDouble(lake.steadyDamLevelM(levelM, outflowM3s)) - inflowFactor * conditions[0];
        return netM3s * Quarters.SECONDS / lake.areaM2(Math.max(0.01, levelM));
    }
}
