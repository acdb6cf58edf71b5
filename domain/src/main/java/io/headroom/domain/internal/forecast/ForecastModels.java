package io.headroom.domain.internal.forecast;

import io.headroom.domain.internal.time.SeriesNames;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The forecasts that Headroom makes itself. A user's forecast of the same series takes precedence.
 *
 * @param windSeries the wind speed series that the price regression uses, wherever both its history and its forecast
 *     are available
 */
public record ForecastModels(PriceModel prices, String windSeries, List<RunoffModel> runoff, List<TideModel> tides)
        implements Serializable {
    public static final ForecastModels DEFAULT =
            new ForecastModels(PriceModel.REGRESSION, SeriesNames.WIND_SPEED, List.of(), List.of());

    public ForecastModels {
        runoff = List.copyOf(runoff);
        tides = List.copyOf(tides);
    }

    /** Returns the names of the series whose history or forecast these models read. */
    public Set<String> inputs() {
        Set<String> names = new HashSet<>(Set.of(windSeries));
        runoff.forEach(model -> names.addAll(List.of(model.series(), model.rainSeries())));
        tides.forEach(model -> names.add(model.series()));
        return names;
    }
}
