package io.headroom.connectors.internal.text;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a column of times. Give it the rows in the file's order: that order places the hour that autumn repeats. */
public final class TimeColumn {
    private final Function<Row, String> text;
    private final ZoneId zone;
    private final Times.DateOrder dateOrder;
    private final Map<String, Run> runs = new HashMap<>();

    TimeColumn(Function<Row, String> text, ZoneId zone, Times.DateOrder dateOrder) {
        this.text = text;
        this.zone = zone;
        this.dateOrder = dateOrder;
    }

    /** To the nearest second. */
    public Instant read(Row row) {
        return read(row, "");
    }

    /** For a file that mixes the rows of several series or meters, each of which passes the repeated hour itself. */
    public Instant read(Row row, String series) {
        Times.Stamp stamp = stamp(row);
        return stamp.offset() != null
                ? stamp.local().toInstant(stamp.offset())
                : runs.computeIfAbsent(series, key -> new Run()).next(stamp.local(), row.place());
    }

    /** Whether it lies in the hour that spring skips. */
    public boolean isSkipped(Row row) {
        Times.Stamp stamp = stamp(row);
        return stamp.offset() == null
                && zone.getRules().getValidOffsets(stamp.local()).isEmpty();
    }

    /** As it was written, in ISO form, for a format that places it by its own rules. */
    public String iso(Row row) {
        Times.Stamp stamp = stamp(row);
        return stamp.local() + Objects.toString(stamp.offset(), "");
    }

    private Times.Stamp stamp(Row row) {
        return Times.stamp(text.apply(row), dateOrder, row.place());
    }

    /** The local times of one series so far. */
    private final class Run {
        private @Nullable LocalDateTime previous;
        private @Nullable ZoneOffsetTransition previousChange;
        private long lastStepS;
        private boolean hasTurned;
        private boolean isNewestFirst;
        private boolean isSecondPass;

        Instant next(LocalDateTime local, Place place) {
            ZoneOffsetTransition change = Times.repeatedHourAt(local, zone, place);
            long stepS = previous == null ? 0 : ChronoUnit.SECONDS.between(previous, local);
            if (change == null) {
                hasTurned |= Long.signum(stepS) * Long.signum(lastStepS) < 0;
            } else if (!findPass(change, stepS)) {
                throw place.error(local + " occurs twice in " + zone
                        + " and the order of the rows does not tell which is meant; sort them or add UTC offsets");
            }
            previous = local;
            previousChange = change;
            lastStepS = stepS == 0 ? lastStepS : stepS;
            if (change == null) {
                return local.atZone(zone).toInstant();
            }
            return local.toInstant(isSecondPass == isNewestFirst ? change.getOffsetBefore() : change.getOffsetAfter());
        }

        /** False where the rows are too disordered to tell. */
        private boolean findPass(ZoneOffsetTransition change, long stepS) {
            long repeatedS = -change.getDuration().toSeconds();
            if (!change.equals(previousChange)) {
                isNewestFirst = stepS < 0;
                isSecondPass = false;
                return !hasTurned || Math.abs(stepS) <= repeatedS;
            }
            if (stepS == 0) {
                // Between hourly rows the same time again is the second pass; between finer ones it is a repeated row.
                isSecondPass |= lastStepS == 0 || Math.abs(lastStepS) >= repeatedS;
            } else if ((stepS < 0) != isNewestFirst) {
                if (isSecondPass) {
                    return false;
                }
                isSecondPass = true;
            }
            return true;
        }
    }
}
