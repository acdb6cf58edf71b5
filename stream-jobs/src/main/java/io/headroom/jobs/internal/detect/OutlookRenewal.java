package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.jobs.internal.estimate.StateEstimator;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.state.Watch;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Decides whether a trigger must carry a new outlook, and raises one alarm if a forecast for it is missing. */
final class OutlookRenewal {
    /** An outlook is rolled forward at least this often, even if no new forecast comes. */
    private static final int MAX_AGE_QUARTERS = 6 * Quarters.PER_HOUR;

    private final OutlookBuilder builder;
    private final StateEstimator estimator;
    private final TaxTierTracker taxTiers;
    private final KeyedState state;

    OutlookRenewal(OutlookBuilder builder, StateEstimator estimator, KeyedState state) {
        this.builder = builder;
        this.estimator = estimator;
        this.state = state;
        taxTiers = new TaxTierTracker(state);
    }

    /** Returns whether the asset's last outlook is too old to plan on. */
    static boolean hasExpired(Watch watch, TickContext tick) {
        return tick.quarter() >= watch.getOutlookQuarter() + MAX_AGE_QUARTERS;
    }

    /** Returns whether the asset's last outlook could not be built, because a forecast was missing. */
    static boolean hasFailed(Watch watch) {
        return watch.getOutlookEndQuarter() == AssetAssessment.NEVER;
    }

    /**
     * Returns a new outlook, or null if the last one still holds or a forecast is missing.
     *
     * @param neededEndQuarter the outlook is also renewed if it ends before this quarter-hour
     * @param nextWatch the asset's next watch, in which the renewal is noted
     */
    @Nullable
    Outlook renewIfDue(
            AssetAssessment assessment,
            TickContext tick,
            long neededEndQuarter,
            Watch.Builder nextWatch,
            Consumer<SpecificRecord> out) {
        Watch watch = assessment.watch();
        boolean isDue = assessment.reasons().contains(TriggerReason.NEW_FORECAST)
                || hasExpired(watch, tick)
                || watch.getOutlookVersion() != tick.inputsVersion()
                || watch.getOutlookEndQuarter() < neededEndQuarter;
        if (!isDue) {
            return null;
        }
        Asset asset = assessment.asset();
        nextWatch.setOutlookVersion(tick.inputsVersion()).setOutlookQuarter(tick.quarter());
        Optional<String> missing = builder.firstMissingSeries(asset, tick.quarter());
        if (lacksForecast(asset).updateAndDetectRise(missing.isPresent())) {
            out.accept(Alarms.of(
                    AlarmKind.MISSING_DATA,
                    asset.id(),
                    tick.now(),
                    "there is no forecast of " + missing.orElseThrow() + " for " + Quarters.start(tick.quarter())));
        }
        if (missing.isPresent()) {
            // An outlook without an end is always too short, so the next trigger tries again.
            nextWatch.setOutlookEndQuarter(AssetAssessment.NEVER);
            return null;
        }
        double taxEurMwh = taxTiers.marginalTaxEurMwh(asset, assessment.reading(), tick.quarter());
        Outlook outlook = builder.build(asset, tick.quarter(), estimator.estimate(asset), taxEurMwh);
        nextWatch.setOutlookEndQuarter(tick.quarter() + outlook.getPriceEurMwh().size());
        return outlook;
    }

    /** Set while a series that the asset needs has no value for the running quarter-hour. */
    private StateFlag lacksForecast(Asset asset) {
        return state.flag("missing/" + asset.id());
    }
}
