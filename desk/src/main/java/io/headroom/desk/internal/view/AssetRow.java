package io.headroom.desk.internal.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.AssetMode;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One asset in the list of the fleet.
 *
 * @param mode the mode in force, which is {@code shadow} while the asset is handed back
 * @param unit the unit of the gauge's value and of the band
 * @param inBand the gauge's value, scaled to 0 at the bottom of the band and 1 at its top
 */
public record AssetRow(
        String id,
        String name,
        String owner,
        String pool,
        Condition condition,
        AssetMode mode,
        AssetSnapshot.Steering steeredBy,
        String unit,
        @JsonProperty("level_m") double gaugeValue,
        @JsonProperty("low_m") double bandLow,
        @JsonProperty("high_m") double bandHigh,
        double inBand,
        double powerKw,
        @JsonProperty("pumps_running") double actuatorsRunning,
        @JsonProperty("pumps") int actuators,
        int openAlarms,
        @Nullable Instant readAt,
        boolean stale) {

    private static final double NEAR_LIMIT_SHARE = 0.1;

    /** Sorts by condition, and within a condition by the distance from the middle of the band, furthest first. */
    static final Comparator<AssetRow> WORST_FIRST = Comparator.comparing(AssetRow::condition)
            .thenComparingDouble(row -> -Math.abs(row.inBand - 0.5))
            .thenComparing(AssetRow::id);

    /** The conditions of an asset, most urgent first. An asset is listed under the first that applies. */
    public enum Condition {
        OUTSIDE_BAND,
        NO_READING,
        ALARM,
        AWAITS_APPROVAL,
        NEAR_LIMIT,
        SOUND
    }

    static AssetRow of(DeskReadModel readModel, AssetSnapshot snapshot, int openAlarms) {
        Asset asset = snapshot.asset;
        double inBand = (snapshot.gaugeValue() - snapshot.band.low()) / snapshot.band.width();
        Condition condition;
        if (snapshot.band.breach(snapshot.gaugeValue()) > asset.model().gauge().tolerance()) {
            condition = Condition.OUTSIDE_BAND;
        } else if (snapshot.isStale() || Double.isNaN(inBand)) {
            condition = Condition.NO_READING;
        } else if (openAlarms > 0) {
            condition = Condition.ALARM;
        } else if (snapshot.awaitsApproval(readModel)) {
            condition = Condition.AWAITS_APPROVAL;
        } else {
            condition = Math.abs(inBand - 0.5) > 0.5 - NEAR_LIMIT_SHARE / 2 ? Condition.NEAR_LIMIT : Condition.SOUND;
        }
        return new AssetRow(
                asset.id(),
                asset.name(),
                asset.owner(),
                asset.poolId(),
                condition,
                snapshot.effectiveControl.mode(),
                snapshot.steering(),
                asset.model().gauge().unit(),
                snapshot.gaugeValue(),
                snapshot.band.low(),
                snapshot.band.high(),
                inBand,
                snapshot.powerKw(),
                snapshot.actuatorsRunningIn(snapshot.reading),
                asset.model().actuators().size(),
                openAlarms,
                snapshot.reading == null ? null : snapshot.reading.getTime(),
                snapshot.isStale());
    }
}
