package io.headroom.plant;

/** Named time series, such as forecasts and prices, with one value for each quarter-hour. */
public interface SeriesValues {
    /**
     * The value of a series in a quarter-hour; NaN if there is none.
     *
     * @param quarter the number of whole quarter-hours since 1970-01-01T00:00Z
     */
    double at(String series, long quarter);
}
