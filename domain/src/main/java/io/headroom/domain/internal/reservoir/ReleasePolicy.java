package io.headroom.domain.internal.reservoir;

import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Horizon;
import io.headroom.plant.ValueFunction;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Plans a flood gate. Going backwards, it finds each step's brink: the highest level from which an open gate still
 * keeps the band. Letting out only what keeps the level under the brink spills least.
 */
final class ReleasePolicy implements ValueFunction {
    /** The brink is approached over these many steps, so that a ripple on the gauge does not move the gate. */
    private static final int EASES_FROM = 4 * Quarters.PER_HOUR;

    private static final int LOOKS_AHEAD = 12 * Quarters.PER_HOUR;
    private static final double HIGH_OVER_LOW = 10;
    private static final int FLOORS_TRIED = 4;

    private final Reservoir reservoir;
    private final Lake lake;
    private final Horizon horizon;
    private final Band[] bands;
    /** By step, at its end: the brink, less the margins. */
    private final double[] easyM;

    ReleasePolicy(Reservoir reservoir, Horizon horizon) {
        this.reservoir = reservoir;
        this.horizon = horizon;
        lake = reservoir.lake();
        bands = IntStream.range(0, horizon.steps())
                .mapToObj(step -> reservoir.bands().at(horizon.endOf(step)))
                .toArray(Band[]::new);
        double[] hardM = weighed(brinkM(0, 1));
        easyM = brinkM(reservoir.rules().safetyMarginM(), 1 + reservoir.rules().inflowMargin());
        // Margins are no reason to go under the band.
        Arrays.setAll(
                easyM,
                step -> Math.min(
                        hardM[step],
                        Math.max(
                                easyM[step],
                                bands[step].low() + reservoir.rules().safetyMarginM())));
    }

    @Override
    public ControlAction best(Now at, StepTariff stepTariff) {
        double damM = at.state()[1];
        double[] conditions = horizon.conditions().get(at.step());
        double riseM3s = reservoir.rules().maxRiseM3sH() * Quarters.HOURS;
        double areaM2 = lake.areaM2(at.state()[0]);
        double easyM3s = 0;
        double hardM3s = 0;
        double inflowM3 = 0;
        double seconds = 0;
        int last = Math.min(LOOKS_AHEAD, horizon.steps() - at.step()) - 1;
        for (int ahead = 0; ahead <= last; ahead++) {
            int step = at.step() + ahead;
            seconds += ahead == 0 ? at.seconds() : Quarters.SECONDS;
            inflowM3 += (ahead == 0 ? at.seconds() : Quarters.SECONDS)
                    * horizon.conditions().get(step)[0];
            if (ahead >= Math.min(last, EASES_FROM)) {
                easyM3s = Math.max(easyM3s, ((at.state()[0] - easyM[step]) * areaM2 + inflowM3) / seconds);
            }
            // The least outflow now from which rising at the cap still keeps the band.
            hardM3s = Math.max(
                    hardM3s,
                    ((at.state()[0] - bands[step].high()) * areaM2 + inflowM3) / seconds - riseM3s * ahead / 2);
        }
        double[] before = horizon.conditions().get(Math.max(0, at.step() - 1));
        double cappedM3s = reservoir.outflowM3s(damM, horizon.factors(), before, at.lastGateM3s())
                + riseM3s * at.seconds() / Quarters.SECONDS;
        // The band outranks the cap on the rise, and the least outflow outranks both.
        double outflowM3s = Math.max(hardM3s, Math.min(easyM3s, cappedM3s));
        double gateM3s = (outflowM3s - reservoir.turbines().flowM3s(damM, conditions[1])) / horizon.factors()[0];
        double leastM3s = reservoir.minGateM3s(damM, conditions) / Math.min(1, horizon.factors()[0]);
        return new ControlAction(new int[0], Math.min(lake.gateM3s(damM), Math.max(gateM3s, leastM3s)));
    }

    private double[] brinkM(double marginM, double inflowFactor) {
        double[] brinkM = new double[horizon.steps()];
        double levelM = horizon.endLevel().orElse(Double.POSITIVE_INFINITY) - marginM;
        for (int step = brinkM.length - 1; step >= 0; step--) {
            brinkM[step] = Math.max(0, Math.min(levelM, bands[step].high() - marginM));
            levelM = brinkM[step] + fallM(step, brinkM[step], inflowFactor);
        }
        return brinkM;
    }

    /** Where a flood asks for more room than the band has, it goes under the band as far as the weights make worth while. */
    private double[] weighed(double[] brinkM) {
        double dipM = IntStream.range(0, brinkM.length)
                .mapToDouble(step -> bands[step].low() - brinkM[step])
                .max()
                .orElseThrow();
        if (dipM <= 0) {
            return brinkM;
        }
        return IntStream.rangeClosed(0, FLOORS_TRIED)
                .mapToObj(tried -> IntStream.range(0, brinkM.length)
                        .mapToDouble(step -> Math.max(brinkM[step], bands[step].low() - dipM * tried / FLOORS_TRIED))
                        .toArray())
                .map(floored -> Map.entry(breach(floored), floored))
                .min(Map.Entry.comparingByKey())
                .orElseThrow()
                .getValue();
    }

    /** The weighted metres outside the band, summed over the steps, of a lake that keeps to these levels as well as it can. */
    private double breach(double[] brinkM) {
        double levelM = brinkM[0];
        double sum = 0;
        for (int step = 1; step < brinkM.length; step++) {
            double keptM = levelM + horizon.conditions().get(step)[0] * Quarters.SECONDS / lake.areaM2(levelM);
            levelM = Math.max(levelM - fallM(step, levelM, 1), Math.min(keptM, brinkM[step]));
            sum += bands[step].breach(levelM) * (levelM > bands[step].high() ? HIGH_OVER_LOW : 1);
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
