package io.headroom.settings.internal.text;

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

/**
 * Parses a column of times. Pass it the rows in file order: when the clocks go back in autumn, one local hour occurs
 * twice, and only the order of the rows tells which of the two a row belongs to.
 */
public final class TimeColumn {
    private final Function<CsvRow, String> text;
    private final ZoneId zone;
    private final Times.DateOrder dateOrder;
    private final Map<String, LocalTimeSequence> sequences = new HashMap<>();

    TimeColumn(Function<CsvRow, String> text, ZoneId zone, Times.DateOrder dateOrder) {
        this.text = text;
        this.zone = zone;
        this.dateOrder = dateOrder;
    }

    /** Returns the row's time, rounded to the nearest second. */
    public Instant read(CsvRow row) {
        return read(row, "");
    }

    /**
     * Returns the row's time in a file that interleaves several series or meters. Each series goes through the repeated
     * hour separately.
     */
    public Instant read(CsvRow row, String series) {
        Times.WrittenTime writtenTime = parse(row);
        return writtenTime.offset() != null
                ? writtenTime.local().toInstant(writtenTime.offset())
                : sequences
                        .computeIfAbsent(series, key -> new LocalTimeSequence())
                        .resolve(writtenTime.local(), row.location());
    }

    /** Whether the row's local time does not exist, because it lies in the hour that the clocks skip in spring. */
    public boolean isInSkippedHour(CsvRow row) {
        Times.WrittenTime writtenTime = parse(row);
        return writtenTime.offset() == null
                && zone.getRules().getValidOffsets(writtenTime.local()).isEmpty();
    }

    /** Returns the time in ISO notation without applying a zone, for a format that has its own rules for that. */
    public String toIsoText(CsvRow row) {
        Times.WrittenTime writtenTime = parse(row);
        return writtenTime.local() + Objects.toString(writtenTime.offset(), "");
    }

    private Times.WrittenTime parse(CsvRow row) {
        return Times.parseAsWritten(text.apply(row), dateOrder, row.location());
    }

    /** Follows the local times of one series, in order to tell the two passes through the repeated hour apart. */
    private final class LocalTimeSequence {
        private @Nullable LocalDateTime previous;
        private @Nullable ZoneOffsetTransition previousChange;
        private long lastStepS;
        private boolean hasReversedOrder;
        private boolean isNewestFirst;
        private boolean isSecondPass;

        Instant resolve(LocalDateTime local, InputLocation location) {
            ZoneOffsetTransition change = Times.repeatedHourAt(local, zone, location);
            long stepS = previous == null ? 0 : ChronoUnit.SECONDS.between(previous, local);
            if (change == null) {
                hasReversedOrder |= Long.signum(stepS) * Long.signum(lastStepS) < 0;
            } else if (!determinePass(change, stepS)) {
                throw location.error(local + " occurs twice in " + zone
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

        /**
         * Works out whether a row is in the first or the second pass. Returns false if the rows are too disordered to
         * tell.
         */
        private boolean determinePass(ZoneOffsetTransition change, long stepS) {
            long repeatedS = -change.getDuration().toSeconds();
            if (!change.equals(previousChange)) {
                isNewestFirst = stepS < 0;
                isSecondPass = false;
                return !hasReversedOrder || Math.abs(stepS) <= repeatedS;
            }
            if (stepS == 0) {
                // In hourly data, the same time again is the second pass. In finer data, it is a duplicate row.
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
