package io.headroom.desk.internal.view;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.readmodel.ViewTable;
import io.headroom.domain.internal.fleet.FleetIndex;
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

    public static Status of(DeskReadModel deskReadModel, Duration staleAfter) {
        FleetIndex fleet = deskReadModel.fleet();
        long version = deskReadModel.version();
        List<Alarm> open = AlarmRow.unacknowledged(deskReadModel).toList();
        double ageS = deskReadModel
                .clockAge()
                .map(age -> Math.max(0, age.toMillis() / 1000.0))
                .orElse(Double.NaN);
        return new Status(
                version,
                fleet.definition().name(),
                fleet.market().zone().getId(),
                fleet.poolIds(),
                deskReadModel.now(),
                deskReadModel.isReplay(),
                ageS,
                !(ageS <= staleAfter.toSeconds()),
                open.size(),
                (int) open.stream().filter(AlarmRow::isSafetyAlarm).count(),
                (int) deskReadModel
                        .all(ViewTable.CONTROLS, Control.class)
                        .filter(control -> control.getHandedBack() && fleet.hasAsset(control.getAssetId()))
                        .count(),
                (int) FeedRow.all(deskReadModel).stream().filter(FeedRow::stale).count());
    }
}
