package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Keeps the past values of the series that the forecast models use. Where two records overlap, the later one wins. */
final class ObservationHistory {
    private final StateTable<Observation> observed;

    ObservationHistory(KeyedState state) {
        observed = state.table(Observation.class);
    }

    void add(Observation observation) {
        // The id starts with the record's end, so that the record is forgotten only when all of it is past.
        int size = observation.getValues().size();
        observed.putIfNewer(
                StateTable.id(Quarters.of(observation.getStart()) + size) + "/" + size + "/" + observation.getSeries(),
                observation,
                Comparator.comparing(Observation::getKnownAt));
    }

    /** Adds the value of one quarter-hour. Such values are gathered into one record for each day. */
    void add(String series, Instant start, Instant knownAt, double value) {
        int index = Math.floorMod(Quarters.of(start), Quarters.PER_DAY);
        long first = Quarters.of(start) - index;
        String id = StateTable.id(first + Quarters.PER_DAY) + "/gathered/" + series;
        Observation day = observed.get(id);
        List<Double> values =
                new ArrayList<>(day == null ? Collections.nCopies(Quarters.PER_DAY, Double.NaN) : day.getValues());
        if (day == null || values.get(index).isNaN() || !knownAt.isBefore(day.getKnownAt())) {
            values.set(index, value);
            observed.put(
                    id,
                    new Observation(
                            series,
                            Quarters.start(first),
                            day == null || knownAt.isAfter(day.getKnownAt()) ? knownAt : day.getKnownAt(),
                            values));
        }
    }

    void forgetBefore(long quarter) {
        observed.removeBefore(quarter);
    }

    Series series(String series) {
        return Series.merge(observed.values().stream()
                .filter(observation -> observation.getSeries().equals(series))
                .sorted(Comparator.comparing(Observation::getKnownAt))
                .map(observation -> Series.of(Quarters.of(observation.getStart()), observation.getValues()))
                .toList());
    }
}
