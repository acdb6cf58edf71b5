package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.SeriesNames;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The forecasts that Headroom makes itself. A user's forecast of the same series takes precedence.
 *
 * @param windSeries a wind speed that the price regression leans on wherever it has both its past and its forecast
 */
public record Forecasting(PriceModel prices, String windSeries, List<RunoffModel> runoff, List<TideModel> tides)
        implements Serializable {
    public static final Forecasting DEFAULT =
            new Forecasting(PriceModel.REGRESSION, SeriesNames.WIND_SPEED, List.of(), List.of());

    public Forecasting {
        runoff = List.copyOf(runoff);
        tides = List.copyOf(tides);
    }

    /** The series whose past or forecast these models read. */
    public Set<String> inputs() {
        Set<String> names = new HashSet<>(Set.of(windSeries));
        runoff.forEach(model -> names.addAll(List.of(model.series(), model.rainSeries())));
        tides.forEach(model -> names.add(model.series()));
        return names;
    }
}
