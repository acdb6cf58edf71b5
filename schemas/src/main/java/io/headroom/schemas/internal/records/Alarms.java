package io.headroom.schemas.internal.records;

import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import java.time.Instant;

/** Builds alarms. An alarm that is sent twice has the same id both times, so readers can drop the repeat. */
public final class Alarms {
    private Alarms() {}

    public static Alarm of(AlarmKind kind, String subject, Instant time, String message) {
        return new Alarm(kind + ":" + subject + ":" + time.toEpochMilli(), subject, time, kind, message);
    }
}
