package io.headroom.desk.internal.readmodel;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Prices;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The price and weather series over a range of quarter-hours.
 *
 * @param known the published or measured values
 * @param expected the known values, with their gaps filled from users' forecasts, and failing those from Headroom's
 */
public record SeriesWindow(SeriesSet known, SeriesSet expected) {
    /** The values of one record. Where layers overlap, the higher priority wins, and then the one known later. */
    private record Layer(String name, int priority, Instant knownAt, Instant start, List<Double> values) {}

    private static final int KNOWN_PRIORITY = 2;

    /** Collects the series for the quarter-hours {@code [first, end)}. */
    public static SeriesWindow of(DeskReadModel readModel, long first, long end) {
        Map<String, double[]> known = new HashMap<>();
        Map<String, double[]> expected = new HashMap<>();
        readModel
                .all(ViewTable.SERIES, SpecificRecord.class)
                .map(SeriesWindow::layerOf)
                .sorted(Comparator.comparingInt(Layer::priority)
                        .thenComparing(Layer::knownAt)
                        .thenComparing(Layer::start))
                .forEachOrdered(layer -> {
                    overlay(layer, expected, first, end);
                    if (layer.priority == KNOWN_PRIORITY) {
                        overlay(layer, known, first, end);
                    }
                });
        return new SeriesWindow(toSeriesSet(known, first), toSeriesSet(expected, first));
    }

    private static Layer layerOf(SpecificRecord record) {
        if (record instanceof Prices prices) {
            String name = prices.getMarket() == Market.DAY_AHEAD ? SeriesNames.DAY_AHEAD : SeriesNames.INTRADAY;
            return new Layer(name, KNOWN_PRIORITY, prices.getKnownAt(), prices.getStart(), prices.getEurMwh());
        }
        if (record instanceof Forecast forecast) {
            return new Layer(
                    forecast.getSeries(),
                    forecast.getSource() == ForecastSource.USER ? 1 : 0,
                    forecast.getKnownAt(),
                    forecast.getStart(),
                    forecast.getValues());
        }
        var measured = (Observation) record;
        return new Layer(
                measured.getSeries(), KNOWN_PRIORITY, measured.getKnownAt(), measured.getStart(), measured.getValues());
    }

    private static void overlay(Layer layer, Map<String, double[]> columns, long first, long end) {
        double[] column = columns.computeIfAbsent(
                layer.name,
                name -> DoubleStream.generate(() -> Double.NaN)
                        .limit(end - first)
                        .toArray());
        long from = Quarters.of(layer.start);
        for (long quarter = Math.max(first, from); quarter < Math.min(end, from + layer.values.size()); quarter++) {
            double value = layer.values.get((int) (quarter - from));
            if (!Double.isNaN(value)) {
                column[(int) (quarter - first)] = value;
            }
        }
    }

    private static SeriesSet toSeriesSet(Map<String, double[]> columns, long first) {
        return new SeriesSet(
                "the topics",
                columns.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, column -> new Series(first, column.getValue()))));
    }
}
