package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.ForecastMargin;
import io.headroom.plant.SeriesValues;
import java.util.List;

/**
 * The forecast margin of a basin. Beside the error of the inflow, it counts the outflow that the pumps and the gate
 * lose if the outer level turns out higher than forecast.
 */
final class BasinForecastMargins {
    private BasinForecastMargins() {}

    /** Returns one margin for each step of the conditions. */
    static double[] marginsM(Basin basin, long firstQuarter, List<double[]> conditions, SeriesValues sigmas) {
        Band band = basin.bands().at(Quarters.start(firstQuarter));
        double metresPerM3s = Quarters.SECONDS / basin.storage().areaM2(band.target());
        BoundarySources sources = basin.boundarySources();
        double[] lostM3s = new double[conditions.size()];
        double[] marginsM = new double[conditions.size()];
        double accumulatedM3s = 0;
        for (int step = 0; step < lostM3s.length; step++) {
            BoundaryConditions expected = BoundaryConditions.of(conditions.get(step));
            var higher = new BoundaryConditions(
                    expected.inflowM3s(),
                    expected.outerLevelM() + sources.outerLevelM().sigmaAt(sigmas, firstQuarter + step),
                    expected.windSetUpM());
            lostM3s[step] = Math.max(
                    0, maxOutflowM3s(basin, band.high(), expected) - maxOutflowM3s(basin, band.high(), higher));
            accumulatedM3s += lostM3s[step]
                    - (step < ForecastMargin.ACCUMULATION_STEPS
                            ? 0
                            : lostM3s[step - ForecastMargin.ACCUMULATION_STEPS]);
            double inflowM3s =
                    ForecastMargin.ACCUMULATION_STEPS * sources.inflowM3s().sigmaAt(sigmas, firstQuarter + step);
            // Lost outflow capacity only counts as far as there is inflow to let out.
            double outletM3s =
                    Math.min(accumulatedM3s, ForecastMargin.ACCUMULATION_STEPS * Math.max(0, expected.inflowM3s()));
            marginsM[step] = ForecastMargin.forError(metresPerM3s * Math.hypot(inflowM3s, outletM3s), band);
        }
        return marginsM;
    }

    /** Returns the largest flow that the gate and the pumps together can take out of the basin. */
    private static double maxOutflowM3s(Basin basin, double levelM, BoundaryConditions boundary) {
        double headM = basin.headM(levelM, boundary);
        double pumpedM3s = 0;
        for (Actuator pump : basin.pumps()) {
            double maxM3s = 0;
            for (int mode = 0; mode < pump.modes().size(); mode++) {
                maxM3s = pump.canRun(mode, headM)
                        ? Math.max(maxM3s, pump.modes().get(mode).flowM3s(headM))
                        : maxM3s;
            }
            pumpedM3s += maxM3s;
        }
        return Math.min(pumpedM3s, basin.maxPumpedM3s()) + basin.gateCapacityM3s(levelM, boundary, false);
    }
}
