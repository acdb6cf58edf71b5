package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/**
 * An operator's action in the audit trail.
 *
 * @param at when the action was taken, by the real clock
 * @param time when the action was taken, by the pipeline's clock, which differs in a replay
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

    /** Lists the entries that the read model holds, newest first. */
    public static List<AuditRow> latest(DeskReadModel readModel) {
        return readModel
                .all(ViewTable.AUDIT, Audit.class)
                .sorted(Comparator.comparing(Audit::getAt)
                        .thenComparing(Audit::getId)
                        .reversed())
                .map(AuditRow::of)
                .toList();
    }
}
