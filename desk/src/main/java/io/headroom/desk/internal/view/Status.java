package io.headroom.desk.internal.view;

import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.board.Shelf;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.Control;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The state of the desk as a whole. Every page shows it, and the event stream sends it.
 *
 * @param version a counter that rises with every change, and starts again when the desk restarts
 * @param clockAgeS the real time since the last tick that the desk has read
 * @param stale whether that tick is too old, so that no figure can be trusted
 * @param handedBack how many assets have been handed back to local control
 */
public record Status(
        long version,
        String fleet,
        String zone,
        List<String> pools,
        Instant now,
        boolean replayed,
        double clockAgeS,
        boolean stale,
        int openAlarms,
        int openWaterAlarms,
        int handedBack,
        int staleFeeds) {

    public static Status of(Board board, Duration staleAfter) {
        Roster roster = board.roster();
        long version = board.version();
        List<Alarm> open = AlarmRow.open(board).toList();
        double ageS = board.clockAge()
                .map(age -> Math.max(0, age.toMillis() / 1000.0))
                .orElse(Double.NaN);
        return new Status(
                version,
                roster.fleet().name(),
                roster.market().zone().getId(),
                roster.poolIds(),
                board.now(),
                board.isReplay(),
                ageS,
                !(ageS <= staleAfter.toSeconds()),
                open.size(),
                (int) open.stream().filter(AlarmRow::isAboutWater).count(),
                (int) board.all(Shelf.CONTROLS, Control.class)
                        .filter(control -> control.getHandedBack() && roster.hasAsset(control.getAssetId()))
                        .count(),
                (int) FeedRow.all(board).stream().filter(FeedRow::stale).count());
    }
}
