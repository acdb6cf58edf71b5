package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.Source;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Computes the forecast margin: how far under the top of its band a plan should keep a basin, given the uncertainty of
 * the inflow and of the outer level.
 */
final class Caution {
    /** Plans are corrected all the time, so only the forecast error of this many quarter-hours accumulates. */
    private static final int PILES_UP_QUARTERS = 6 * Quarters.PER_HOUR;

    private static final double SIGMAS = 2;
    private static final double MOST_SHARE = 0.3;

    private Caution() {}

    /** Returns one margin for each step of the boundary conditions. */
    static List<Double> metres(Basin basin, long first, List<Weather> weather, SeriesSet sigmas) {
        Band band = basin.bands().at(Quarters.start(first));
        double metresPerM3s = Quarters.SECONDS / basin.storage().areaM2(band.targetM());
        double[] lostM3s = new double[weather.size()];
        double piledM3s = 0;
        List<Double> metres = new ArrayList<>();
        for (int step = 0; step < lostM3s.length; step++) {
            Weather expected = weather.get(step);
            var higher = new Weather(
                    expected.inflowM3s(),
                    expected.outerLevelM() + sigma(basin.surroundings().outerLevelM(), sigmas, first + step),
                    expected.windSetUpM());
            lostM3s[step] =
                    Math.max(0, outletM3s(basin, band.highM(), expected) - outletM3s(basin, band.highM(), higher));
            piledM3s += lostM3s[step] - (step < PILES_UP_QUARTERS ? 0 : lostM3s[step - PILES_UP_QUARTERS]);
            double inflowM3s = PILES_UP_QUARTERS * sigma(basin.surroundings().inflowM3s(), sigmas, first + step);
            // Lost outflow capacity only counts as far as there is inflow to let out.
            double outletM3s = Math.min(piledM3s, PILES_UP_QUARTERS * Math.max(0, expected.inflowM3s()));
            metres.add(Math.min(MOST_SHARE * band.widthM(), SIGMAS * metresPerM3s * Math.hypot(inflowM3s, outletM3s)));
        }
        return metres;
    }

    /** Returns the largest flow that the gate and the pumps together can take out of the basin. */
    private static double outletM3s(Basin basin, double levelM, Weather weather) {
        double headM = basin.headM(levelM, weather);
        double pumpedM3s = 0;
        for (Pump pump : basin.pumps()) {
            double mostM3s = 0;
            for (int mode = 0; mode < pump.modes().size(); mode++) {
                mostM3s = pump.canRun(mode, headM)
                        ? Math.max(mostM3s, pump.modes().get(mode).flowM3s(headM))
                        : mostM3s;
            }
            pumpedM3s += mostM3s;
        }
        return Math.min(pumpedM3s, basin.maxPumpedM3s()) + basin.gateCapacityM3s(levelM, weather, false);
    }

    private static double sigma(Source source, SeriesSet sigmas, long quarter) {
        double sigma = source.series() == null ? 0 : sigmas.get(source.series()).at(quarter);
        return Double.isNaN(sigma) ? 0 : Math.abs(source.factor()) * sigma;
    }
}
