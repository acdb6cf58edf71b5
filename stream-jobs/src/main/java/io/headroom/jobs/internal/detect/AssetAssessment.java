package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.Watch;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the detector finds for one asset on one tick.
 *
 * @param reasons why the asset must be planned again; empty if it need not be
 * @param watch the asset's watch as it was before this tick
 * @param lags whether the asset has failed to follow a command in this quarter-hour
 * @param activated whether the asset's command differs from its plan
 */
record AssetAssessment(
        Asset asset,
        @Nullable Reading reading,
        AvailabilityCheck.Verdict verdict,
        Set<TriggerReason> reasons,
        Watch watch,
        boolean lags,
        boolean activated) {

    /**
     * Stands for "never" in a watch's quarter-hour, day or version. It is half the minimum, so that arithmetic on it
     * cannot overflow.
     */
    static final long NEVER = Long.MIN_VALUE / 2;

    /** The watch of an asset that has never had a trigger. */
    static final Watch INITIAL_WATCH =
            new Watch(0L, NEVER, NEVER, NEVER, NEVER, "", NEVER, NEVER, NEVER, false, NEVER, 0L);

    AssetAssessment withOnlyReason(TriggerReason reason) {
        return new AssetAssessment(asset, reading, verdict, Set.of(reason), watch, lags, activated);
    }
}
