package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Shelf;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/**
 * An operator's action.
 *
 * @param at by the real clock
 * @param time by the pipeline's clock
 */
public record AuditRow(Instant at, Instant time, String by, AuditAction action, String subject, String detail) {
    public static AuditRow of(Audit audit) {
        return new AuditRow(
                audit.getAt(),
                audit.getTime(),
                audit.getBy(),
                audit.getAction(),
                audit.getSubject(),
                audit.getDetail());
    }

    /** Newest first. */
    public static List<AuditRow> latest(Board board) {
        return board.all(Shelf.AUDIT, Audit.class)
                .sorted(Comparator.comparing(Audit::getAt)
                        .thenComparing(Audit::getId)
                        .reversed())
                .map(AuditRow::of)
                .toList();
    }
}
