package io.headroom.schemas.internal.records;

import io.headroom.schemas.MeterData;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Refuses records from outside whose times or numbers are absurd. If such a record were stored, it could block every
 * later decision.
 */
public final class PlausibilityCheck {
    private static final Instant EARLIEST = Instant.parse("1990-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2090-01-01T00:00:00Z");
    private static final Duration FURTHEST_AHEAD = Duration.ofDays(400);
    private static final double LARGEST = 1e6;
    private static final long LARGEST_WH = 10_000_000_000L;

    /** Telemetry and setpoints are left out, because the stages that read them check them and raise alarms. */
    private static final Set<Topic> CHECKED = EnumSet.of(
            Topic.PRICES,
            Topic.FORECASTS,
            Topic.OBSERVATIONS,
            Topic.BALANCE_DELTA,
            Topic.IMBALANCE,
            Topic.FILLS,
            Topic.METER_DATA,
            Topic.CONTROLS,
            Topic.CLOCK);

    private PlausibilityCheck() {}

    public static void require(SpecificRecord record) {
        if (!CHECKED.contains(Topic.of(record))) {
            return;
        }
        Schema.Field knownAt = record.getSchema().getField("knownAt");
        Instant latest = knownAt == null
                ? LATEST
                : Collections.min(List.of(LATEST, ((Instant) record.get(knownAt.pos())).plus(FURTHEST_AHEAD)));
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            if (isAbsurd(value, latest)
                    || (record instanceof MeterData data
                            && Math.abs(data.getUsedWh()) > LARGEST_WH
                            && value instanceof Long)) {
                throw new IllegalArgumentException(
                        field.name() + " is not plausible" + (value instanceof List ? "" : ": " + value));
            }
        }
    }

    private static boolean isAbsurd(@Nullable Object value, Instant latest) {
        if (value instanceof List<?> series) {
            // NaN is allowed in a series, where it marks a gap.
            return series.stream().anyMatch(item -> item instanceof Double number && Math.abs(number) > LARGEST);
        }
        if (value instanceof Instant time) {
            return time.isBefore(EARLIEST) || time.isAfter(latest);
        }
        return value instanceof Double number && !(Math.abs(number) <= LARGEST);
    }
}
