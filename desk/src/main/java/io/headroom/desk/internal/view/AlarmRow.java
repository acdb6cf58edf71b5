package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Shelf;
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
        boolean aboutWater,
        String message,
        @Nullable String acknowledgedBy,
        @Nullable Instant acknowledgedAt) {

    /** The kinds of alarm that concern a plant's band, rather than its data or its trades. */
    private static final Set<AlarmKind> WATER =
            EnumSet.of(AlarmKind.OUTSIDE_BAND, AlarmKind.SHORTFALL, AlarmKind.DIRECTIVE_ENDED, AlarmKind.INTERLOCK);

    /** Lists the open alarms first, with the safety alarms at their head. Within each group the newest comes first. */
    public static List<AlarmRow> all(Board board, Predicate<Alarm> wanted) {
        return board.all(Shelf.ALARMS, Alarm.class)
                .filter(wanted)
                .map(alarm -> of(board, alarm))
                .sorted(Comparator.comparing((AlarmRow row) -> row.acknowledgedBy != null)
                        .thenComparing(row -> row.acknowledgedBy != null || !row.aboutWater)
                        .thenComparing(AlarmRow::time, Comparator.reverseOrder())
                        .thenComparing(AlarmRow::id))
                .toList();
    }

    public static Stream<Alarm> open(Board board) {
        return board.all(Shelf.ALARMS, Alarm.class)
                .filter(alarm -> board.acknowledgement(alarm).isEmpty());
    }

    static boolean isAboutWater(Alarm alarm) {
        return WATER.contains(alarm.getKind());
    }

    private static AlarmRow of(Board board, Alarm alarm) {
        Optional<Audit> seen = board.acknowledgement(alarm);
        return new AlarmRow(
                alarm.getId(),
                alarm.getTime(),
                alarm.getSubject(),
                board.roster().hasAsset(alarm.getSubject()),
                alarm.getKind(),
                isAboutWater(alarm),
                alarm.getMessage(),
                seen.map(Audit::getBy).orElse(null),
                seen.map(Audit::getTime).orElse(null));
    }
}
