package io.headroom.connectors.internal.series;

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
 * What sources have given.
 *
 * @param signal the TSO's balance delta as it came, each sample known at its end
 * @param warnings what was left out or looks wrong, each with its place
 * @param parts how many series the documents listed, which tells whether a page was full
 * @param noData the source's own words, if it says that it has nothing
 */
public record Haul(SeriesSet series, List<BalanceDelta> signal, List<String> warnings, int parts, String noData) {
    public static final Haul EMPTY = new Haul(new SeriesSet("", Map.of()), List.of(), List.of(), 0, "");

    /** Where both have a value, the other's counts. */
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

    /** Each series through a function that gives its new name and values. */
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
