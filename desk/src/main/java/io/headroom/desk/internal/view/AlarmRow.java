package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Audit;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest alarm of one kind for an asset or a pool. An alarm stays open until someone acknowledges it. */
public record AlarmRow(
        String id,
        Instant time,
        String subject,
        boolean isAsset,
        AlarmKind kind,
        @JsonProperty("about_water") boolean aboutSafety,
        String message,
        @Nullable String acknowledgedBy,
        @Nullable Instant acknowledgedAt) {

    /** The kinds of alarm that concern a plant's band, rather than its data or its trades. */
    private static final Set<AlarmKind> SAFETY_KINDS =
            EnumSet.of(AlarmKind.OUTSIDE_BAND, AlarmKind.SHORTFALL, AlarmKind.DIRECTIVE_ENDED, AlarmKind.INTERLOCK);

    /** Lists the open alarms first, with the safety alarms at their head. Within each group the newest comes first. */
    public static List<AlarmRow> all(DeskReadModel readModel, Predicate<Alarm> filter) {
        return readModel
                .all(ViewTable.ALARMS, Alarm.class)
                .filter(filter)
                .map(alarm -> of(readModel, alarm))
                .sorted(Comparator.comparing((AlarmRow row) -> row.acknowledgedBy != null)
                        .thenComparing(row -> row.acknowledgedBy != null || !row.aboutSafety)
                        .thenComparing(AlarmRow::time, Comparator.reverseOrder())
                        .thenComparing(AlarmRow::id))
                .toList();
    }

    public static Stream<Alarm> unacknowledged(DeskReadModel readModel) {
        return readModel
                .all(ViewTable.ALARMS, Alarm.class)
                .filter(alarm -> readModel.acknowledgement(alarm).isEmpty());
    }

    static boolean isSafetyAlarm(Alarm alarm) {
        return SAFETY_KINDS.contains(alarm.getKind());
    }

    private static AlarmRow of(DeskReadModel readModel, Alarm alarm) {
        Optional<Audit> acknowledgement = readModel.acknowledgement(alarm);
        return new AlarmRow(
                alarm.getId(),
                alarm.getTime(),
                alarm.getSubject(),
                readModel.fleet().hasAsset(alarm.getSubject()),
                alarm.getKind(),
                isSafetyAlarm(alarm),
                alarm.getMessage(),
                acknowledgement.map(Audit::getBy).orElse(null),
                acknowledgement.map(Audit::getTime).orElse(null));
    }
}
