package io.headroom.plant;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A quantity outside the plant that is {@code offset + factor × series}, or just the offset if no series is named. */
public record SeriesSource(@Nullable String series, double factor, double offset) implements Serializable {
    public static SeriesSource constant(double value) {
        return new SeriesSource(null, 0, value);
    }

    /** The quantity in a quarter-hour; NaN where the series has a gap. */
    public double at(SeriesValues data, long quarter) {
        return series == null ? offset : offset + factor * data.at(series, quarter);
    }

    /** The standard deviation of the quantity's forecast, given that of each series; zero if it is not known. */
    public double sigmaAt(SeriesValues sigmas, long quarter) {
        double sigma = series == null ? 0 : sigmas.at(series, quarter);
        return Double.isNaN(sigma) ? 0 : Math.abs(factor) * sigma;
    }
}
