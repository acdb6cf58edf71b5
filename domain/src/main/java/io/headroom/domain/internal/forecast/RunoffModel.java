package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/**
 * A rainfall-runoff model. Rain first fills a soil store, which evaporation empties. The overflow drains through a
 * cascade of linear reservoirs. The result is {@code base + factor × runoff in mm/h}.
 *
 * @param reservoirsH the time constant of each reservoir
 * @param errorShare the standard deviation of the model's own error, as a share of the runoff
 */
public record RunoffModel(
        String series,
        String rainSeries,
        double soilMm,
        double evaporationMmH,
        List<Double> reservoirsH,
        double factor,
        double base,
        double errorShare)
        implements Serializable {
    /** A warm-up period long enough that the initial contents of the soil and the reservoirs no longer matter. */
    public static final int HISTORY_QUARTERS = 60 * Quarters.PER_DAY;

    private static final double ERROR_DECAY_H = 48;

    public RunoffModel {
        reservoirsH = List.copyOf(reservoirsH);
    }

    /**
     * Forecasts from {@code first} until the rain forecast ends.
     *
     * @param rainMmH the measured rain followed by its forecast; gaps in the past count as dry
     * @param rainSigmas the standard deviation of the rain forecast's error
     * @param measured any past measurements of the modelled series; the latest one corrects the forecast
     */
    public ForecastValues forecast(Series rainMmH, Series rainSigmas, Series measured, long first) {
        long from = Math.min(first, Math.max(rainMmH.firstQuarter(), first - HISTORY_QUARTERS));
        long end = rainMmH.coveredUntil(first, rainMmH.endQuarter());
        Series expected = route(from, end, quarter -> rainMmH.has(quarter) ? rainMmH.at(quarter) : 0);
        Series wetter = route(
                from,
                end,
                quarter -> (rainMmH.has(quarter) ? rainMmH.at(quarter) : 0)
                        + (quarter >= first && rainSigmas.has(quarter) ? rainSigmas.at(quarter) : 0));
        var biasCorrection = BiasCorrection.of(measured, expected::at, first, ERROR_DECAY_H);
        double[] values = LongStream.range(first, end)
                .mapToDouble(quarter -> Math.max(Math.min(0, base), expected.at(quarter) + biasCorrection.at(quarter)))
                .toArray();
        return new ForecastValues(
                values,
                LongStream.range(first, end)
                        .mapToDouble(quarter -> Math.hypot(
                                wetter.at(quarter) - expected.at(quarter),
                                errorShare
                                        * (values[(int) (quarter - first)] - base)
                                        * biasCorrection.remainingSigmaShare(quarter)))
                        .toArray());
    }

    /**
     * Simulates the runoff from measured rain, starting with saturated soil and empty reservoirs. A gap in the rain is
     * also a gap in the result.
     */
    public Series simulate(Series rainMmH) {
        Series routed = route(
                rainMmH.firstQuarter(),
                rainMmH.endQuarter(),
                quarter -> rainMmH.has(quarter) ? rainMmH.at(quarter) : 0);
        return Series.of(
                routed.firstQuarter(),
                routed.endQuarter(),
                quarter -> rainMmH.has(quarter) ? routed.at(quarter) : Double.NaN);
    }

    private Series route(long from, long end, LongToDoubleFunction rainMmH) {
        double[] outflowsMmH = new double[reservoirsH.size()];
        double[] shares = reservoirsH.stream()
                .mapToDouble(hours -> 1 - Math.exp(-Quarters.HOURS / hours))
                .toArray();
        double[] values = new double[(int) (end - from)];
        double storedMm = soilMm;
        for (int i = 0; i < values.length; i++) {
            storedMm = Math.max(0, storedMm + (rainMmH.applyAsDouble(from + i) - evaporationMmH) * Quarters.HOURS);
            double flowMmH = Math.max(0, storedMm - soilMm) / Quarters.HOURS;
            storedMm = Math.min(soilMm, storedMm);
            for (int reservoir = 0; reservoir < shares.length; reservoir++) {
                outflowsMmH[reservoir] += shares[reservoir] * (flowMmH - outflowsMmH[reservoir]);
                flowMmH = outflowsMmH[reservoir];
            }
            values[i] = base + factor * flowMmH;
        }
        return new Series(from, values);
    }
}
