package io.headroom.plant;

import java.time.Instant;
import java.util.List;

/**
 * The forecast margin is a zone inside the band, along the edge that a plant drifts towards. Plans stay out of it unless
 * they gain enough by entering, so that a wrong forecast does not take the plant over the edge.
 */
public final class ForecastMargin {
    /** Plans are corrected all the time, so only the forecast error of this many steps accumulates in the plant. */
    public static final int ACCUMULATION_STEPS = 24;

    private static final double SIGMAS = 2;
    private static final double MAX_BAND_SHARE = 0.3;

    private ForecastMargin() {}

    /** The margin for an accumulated error with this standard deviation, both in the gauge's unit. */
    public static double forError(double sigma, Band band) {
        return Math.min(MAX_BAND_SHARE * band.width(), SIGMAS * sigma);
    }

    /**
     * What it costs to end a step at some distance from the edge. The cost rises with the square of the depth in the zone.
     *
     * @param distance how far the gauge is from the edge, in its own unit
     * @param mwhPerUnit the energy that it takes to move the gauge by one unit
     */
    public static double penaltyEur(Horizon horizon, int step, double distance, double mwhPerUnit) {
        double margin = horizon.forecastMargins()[step];
        double depth = Math.min(margin, margin - distance);
        return depth > 0 ? horizon.forecastMarginEurMwh() * mwhPerUnit * depth * depth / margin : 0;
    }

    /** Finds each step's margin from the plant's physics: how far the error of each forecast condition moves the gauge. */
    static double[] fromPhysics(PlantModel model, long firstQuarter, List<double[]> conditions, SeriesValues sigmas) {
        Band band = model.bands().at(Instant.ofEpochSecond(firstQuarter * Horizon.STEP_S));
        List<SeriesSource> sources = model.conditionNames().stream()
                .map(name -> model.sourceOf(name).orElse(SeriesSource.constant(0)))
                .toList();
        double[] margins = new double[conditions.size()];
        for (int step = 0; step < margins.length; step++) {
            double variance = 0;
            for (int i = 0; i < sources.size(); i++) {
                double sigma = sources.get(i).sigmaAt(sigmas, firstQuarter + step);
                double shift = sigma > 0 ? gaugeShift(model, band, conditions.get(step), i, sigma) : 0;
                variance += shift * shift;
            }
            margins[step] = forError(ACCUMULATION_STEPS * Math.sqrt(variance), band);
        }
        return margins;
    }

    /** How far an error in one condition moves the gauge in one step, for an idle plant at the edge of its band. */
    private static double gaugeShift(PlantModel model, Band band, double[] expected, int condition, double error) {
        double[] state = model.steadyState(band.limit(model.driftsTowards()), expected);
        double[] factors = model.nominalFactors();
        double[] wrong = expected.clone();
        wrong[condition] += error;
        return model.advance(state, factors, wrong, ControlInput.NONE, Horizon.STEP_S)[0]
                - model.advance(state, factors, expected, ControlInput.NONE, Horizon.STEP_S)[0];
    }
}
