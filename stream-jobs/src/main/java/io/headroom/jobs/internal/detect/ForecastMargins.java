package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.SeriesSource;
import java.util.ArrayList;
import java.util.List;

/**
 * Computes the forecast margin: how far under the top of its band a plan should keep a basin, given the uncertainty of
 * the inflow and of the outer level.
 */
final class ForecastMargins {
    /** Plans are corrected all the time, so only the forecast error of this many quarter-hours accumulates. */
    private static final int ACCUMULATION_QUARTERS = 6 * Quarters.PER_HOUR;

    private static final double SIGMAS = 2;
    private static final double MAX_BAND_SHARE = 0.3;

    private ForecastMargins() {}

    /** Returns one margin for each step of the boundary conditions. */
    static List<Double> marginsM(Basin basin, long first, List<BoundaryConditions> weather, SeriesSet sigmas) {
        Band band = basin.bands().at(Quarters.start(first));
        double metresPerM3s = Quarters.SECONDS / basin.storageCurve().areaM2(band.target());
        double[] lostM3s = new double[weather.size()];
        double piledM3s = 0;
        List<Double> metres = new ArrayList<>();
        for (int step = 0; step < lostM3s.length; step++) {
            BoundaryConditions expected = weather.get(step);
            var higher = new BoundaryConditions(
                    expected.inflowM3s(),
                    expected.outerLevelM() + sigma(basin.boundarySources().outerLevelM(), sigmas, first + step),
                    expected.windSetUpM());
            lostM3s[step] = Math.max(
                    0, maxOutflowM3s(basin, band.high(), expected) - maxOutflowM3s(basin, band.high(), higher));
            piledM3s += lostM3s[step] - (step < ACCUMULATION_QUARTERS ? 0 : lostM3s[step - ACCUMULATION_QUARTERS]);
            double inflowM3s =
                    ACCUMULATION_QUARTERS * sigma(basin.boundarySources().inflowM3s(), sigmas, first + step);
            // Lost outflow capacity only counts as far as there is inflow to let out.
            double outletM3s = Math.min(piledM3s, ACCUMULATION_QUARTERS * Math.max(0, expected.inflowM3s()));
            metres.add(
                    Math.min(MAX_BAND_SHARE * band.width(), SIGMAS * metresPerM3s * Math.hypot(inflowM3s, outletM3s)));
        }
        return metres;
    }

    /** Returns the largest flow that the gate and the pumps together can take out of the basin. */
    private static double maxOutflowM3s(Basin basin, double levelM, BoundaryConditions boundary) {
        double headM = basin.headM(levelM, boundary);
        double pumpedM3s = 0;
        for (Actuator actuator : basin.actuators()) {
            double mostM3s = 0;
            for (int mode = 0; mode < actuator.modes().size(); mode++) {
                mostM3s = actuator.canRun(mode, headM)
                        ? Math.max(mostM3s, actuator.modes().get(mode).flowM3s(headM))
                        : mostM3s;
            }
            pumpedM3s += mostM3s;
        }
        return Math.min(pumpedM3s, basin.maxPumpedM3s()) + basin.gateCapacityM3s(levelM, boundary, false);
    }

    private static double sigma(SeriesSource seriesSource, SeriesSet sigmas, long quarter) {
        double sigma = seriesSource.series() == null
                ? 0
                : sigmas.get(seriesSource.series()).at(quarter);
        return Double.isNaN(sigma) ? 0 : Math.abs(seriesSource.factor()) * sigma;
    }
}
