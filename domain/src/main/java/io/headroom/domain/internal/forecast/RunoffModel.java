package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Inflow from rain. Rain first fills a soil store that evaporation empties; what spills over drains through a cascade
 * of linear reservoirs. The result is {@code base + factor × runoff in mm/h}.
 *
 * @param reservoirsH each reservoir's time constant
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
    /** Long enough for the stores to forget how they started. */
    public static final int HISTORY_QUARTERS = 60 * Quarters.PER_DAY;

    private static final double ERROR_FADES_H = 48;

    public RunoffModel {
        reservoirsH = List.copyOf(reservoirsH);
    }

    /**
     * From {@code first} until the rain forecast ends.
     *
     * @param rainMmH measured, and then expected; hours that are missing in the past add no rain
     * @param rainSigmas the uncertainty of the expected rain
     * @param measured past values of the series itself, if there are any; the latest corrects the forecast
     */
    public Estimate next(Series rainMmH, Series rainSigmas, Series measured, long first) {
        long from = Math.min(first, Math.max(rainMmH.firstQuarter(), first - HISTORY_QUARTERS));
        long end = rainMmH.coveredUntil(first, rainMmH.endQuarter());
        Series expected = route(from, end, quarter -> rainMmH.has(quarter) ? rainMmH.at(quarter) : 0);
        Series wetter = route(
                from,
                end,
                quarter -> (rainMmH.has(quarter) ? rainMmH.at(quarter) : 0)
                        + (quarter >= first && rainSigmas.has(quarter) ? rainSigmas.at(quarter) : 0));
        var correction = Correction.of(measured, expected::at, first, ERROR_FADES_H);
        double[] values = LongStream.range(first, end)
                .mapToDouble(quarter -> Math.max(Math.min(0, base), expected.at(quarter) + correction.at(quarter)))
                .toArray();
        return new Estimate(
                values,
                LongStream.range(first, end)
                        .mapToDouble(quarter -> Math.hypot(
                                wetter.at(quarter) - expected.at(quarter),
                                errorShare
                                        * (values[(int) (quarter - first)] - base)
                                        * correction.unknownShare(quarter)))
                        .toArray());
    }

    /** What measured rain would have given, from a full soil and empty reservoirs. A gap in the rain stays a gap. */
    public Series over(Series rainMmH) {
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
