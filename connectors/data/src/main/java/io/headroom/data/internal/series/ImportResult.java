package io.headroom.data.internal.series;

import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The data that was read from one or more sources.
 *
 * @param balanceDeltas the TSO's balance delta at its original resolution; each sample is known at its end
 * @param warnings what was left out or looks wrong, each with its place in the source
 * @param timeSeriesCount how many time series the ENTSO-E documents held, which shows whether a page of results was
 *     full
 * @param noDataReason why the source has no usable data, or empty
 */
public record ImportResult(
        SeriesSet series,
        List<BalanceDelta> balanceDeltas,
        List<String> warnings,
        int timeSeriesCount,
        String noDataReason) {
    public static final ImportResult EMPTY = new ImportResult(new SeriesSet("", Map.of()), List.of(), List.of(), 0, "");

    /** Merges two results. Where both have a value, that of the other result is used. */
    public ImportResult overlaidWith(ImportResult other) {
        Map<String, Series> columns = new HashMap<>(series.columns());
        other.series.columns().forEach((name, later) -> columns.merge(name, later, Series::overlaidWith));
        return new ImportResult(
                new SeriesSet(
                        series.source().isEmpty()
                                ? other.series.source()
                                : series.source() + ", " + other.series.source(),
                        columns),
                Stream.concat(balanceDeltas.stream(), other.balanceDeltas.stream())
                        .toList(),
                Stream.concat(warnings.stream(), other.warnings.stream()).toList(),
                timeSeriesCount + other.timeSeriesCount,
                other.noDataReason.isEmpty() ? noDataReason : other.noDataReason);
    }

    /** Replaces each named series by the named series that the function returns for it, which may be none. */
    public ImportResult flatMapSeries(Function<Map.Entry<String, Series>, Stream<Map.Entry<String, Series>>> change) {
        return new ImportResult(
                new SeriesSet(
                        series.source(),
                        series.columns().entrySet().stream()
                                .flatMap(change)
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey, Map.Entry::getValue, Series::overlaidWith))),
                balanceDeltas,
                warnings,
                timeSeriesCount,
                noDataReason);
    }
}
