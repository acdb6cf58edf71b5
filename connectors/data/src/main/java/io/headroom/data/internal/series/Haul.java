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
 * @param signal the TSO's balance delta at its original resolution; each sample is known at its end
 * @param warnings what was left out or looks wrong, each with its place in the source
 * @param parts how many time series the ENTSO-E documents held, which shows whether a page of results was full
 * @param noData why the source has no usable data, or empty
 */
public record Haul(SeriesSet series, List<BalanceDelta> signal, List<String> warnings, int parts, String noData) {
    public static final Haul EMPTY = new Haul(new SeriesSet("", Map.of()), List.of(), List.of(), 0, "");

    /** Merges two results. Where both have a value, that of the other result is used. */
    public Haul plus(Haul other) {
        Map<String, Series> columns = new HashMap<>(series.columns());
        other.series.columns().forEach((name, later) -> columns.merge(name, later, Series::overlaidWith));
        return new Haul(
                new SeriesSet(
                        series.source().isEmpty()
                                ? other.series.source()
                                : series.source() + ", " + other.series.source(),
                        columns),
                Stream.concat(signal.stream(), other.signal.stream()).toList(),
                Stream.concat(warnings.stream(), other.warnings.stream()).toList(),
                parts + other.parts,
                other.noData.isEmpty() ? noData : other.noData);
    }

    /** Replaces each named series by the named series that the function returns for it, which may be none. */
    public Haul mapped(Function<Map.Entry<String, Series>, Stream<Map.Entry<String, Series>>> change) {
        return new Haul(
                new SeriesSet(
                        series.source(),
                        series.columns().entrySet().stream()
                                .flatMap(change)
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey, Map.Entry::getValue, Series::overlaidWith))),
                signal,
                warnings,
                parts,
                noData);
    }
}
