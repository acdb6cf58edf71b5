package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.FeedStatus;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one external data feed.
 *
 * @param ageS the real time since the feed last delivered data
 * @param problem what is wrong with the feed; empty if nothing is
 */
public record FeedRow(
        String id, double ageS, boolean stale, @Nullable Instant dataUntil, String problem) {
    public static List<FeedRow> all(DeskReadModel readModel) {
        return readModel
                .all(ViewTable.FEEDS, FeedStatus.class)
                .map(status -> {
                    double ageS = status.getSucceededAt() == null
                            ? Double.NaN
                            : Math.max(
                                    0,
                                    Math.rint(Quarters.secondsBetween(status.getSucceededAt(), readModel.realNow())));
                    return new FeedRow(
                            status.getId(),
                            ageS,
                            !(ageS <= status.getStaleAfterS()),
                            status.getDataUntil(),
                            status.getProblem());
                })
                .sorted(Comparator.comparing(FeedRow::id))
                .toList();
    }
}
