package io.headroom.plant;

import io.headroom.domain.internal.time.SeriesSet;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A quantity outside the plant: {@code offset + factor × series}, or just the offset where no series is named. */
public record SeriesSource(@Nullable String series, double factor, double offset) implements Serializable {
    public static SeriesSource constant(double value) {
        return new SeriesSource(null, 0, value);
    }

    /** NaN where the series has a gap. */
    public double at(SeriesSet data, long quarter) {
        return series == null ? offset : offset + factor * data.get(series).at(quarter);
    }
}
