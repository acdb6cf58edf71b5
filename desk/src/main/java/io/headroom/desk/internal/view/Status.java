package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonProperty;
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
        @JsonProperty("open_water_alarms") int openSafetyAlarms,
        int handedBack,
        int staleFeeds) {

    public static Status of(DeskReadModel readModel, Duration staleAfter) {
        FleetIndex fleet = readModel.fleet();
        long version = readModel.version();
        List<Alarm> open = AlarmRow.unacknowledged(readModel).toList();
        double ageS = readModel
                .clockAge()
                .map(age -> Math.max(0, age.toMillis() / 1000.0))
                .orElse(Double.NaN);
        return new Status(
                version,
                fleet.definition().name(),
                fleet.market().zone().getId(),
                fleet.poolIds(),
                readModel.now(),
                readModel.isReplay(),
                ageS,
                !(ageS <= staleAfter.toSeconds()),
                open.size(),
                (int) open.stream().filter(AlarmRow::isSafetyAlarm).count(),
                (int) readModel
                        .all(ViewTable.CONTROLS, Control.class)
                        .filter(control -> control.getHandedBack() && fleet.hasAsset(control.getAssetId()))
                        .count(),
                (int) FeedRow.all(readModel).stream().filter(FeedRow::stale).count());
    }
}
