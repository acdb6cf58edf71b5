package io.headroom.schemas.internal.stage;

import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import java.time.Instant;

/** Builds alarms whose id is the same on every repeat. */
public final class Alarms {
    private Alarms() {}

    public static Alarm of(AlarmKind kind, String subject, Instant time, String message) {
        return new Alarm(kind + ":" + subject + ":" + time.toEpochMilli(), subject, time, kind, message);
    }
}
