package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.jobs.internal.estimate.StateEstimator;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.EffectiveControl;
import io.headroom.schemas.internal.state.Watch;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Builds the trigger for an asset that must be planned again, and notes in the asset's watch what was sent. */
final class TriggerBuilder {
    private final FleetIndex fleet;
    private final StateEstimator estimator;
    private final OutlookRenewal outlooks;
    private final NearTermConstraints nearTerm;

    TriggerBuilder(FleetIndex fleet, StateEstimator estimator, OutlookRenewal outlooks, NearTermConstraints nearTerm) {
        this.fleet = fleet;
        this.estimator = estimator;
        this.outlooks = outlooks;
        this.nearTerm = nearTerm;
    }

    /**
     * @param watch the asset's next watch, which this method updates
     * @param out takes the alarm if a forecast is missing
     */
    Trigger build(AssetAssessment assessment, TickContext tick, Watch.Builder watch, Consumer<SpecificRecord> out) {
        Asset asset = assessment.asset();
        AvailabilityCheck.Verdict verdict = assessment.verdict();
        AssetState state = verdict.state();
        // Counting from the clock keeps the sequence rising even if this stage's state is lost.
        long sequence = Math.max(tick.now().toEpochMilli(), watch.getSequence() + 1);
        watch.setSequence(sequence).setQuarter(tick.quarter()).setAvailability(verdict.availability());
        if (state != null) {
            noteReasons(assessment.reasons(), tick, watch);
        }

        boolean isAuctionDue = assessment.reasons().contains(TriggerReason.DAY_AHEAD_CLOSURE);
        long neededEndQuarter =
                isAuctionDue ? fleet.market().firstQuarterOf(tick.lastBidDay().plusDays(1)) : tick.quarter() + 1;
        // A linked basin needs an outlook even while it cannot be steered, because its neighbours are planned on it.
        boolean needsOutlook = state != null || fleet.networkOf(asset.id()).isPresent();
        Outlook outlook = needsOutlook ? outlooks.renewIfDue(assessment, tick, neededEndQuarter, watch, out) : null;
        List<String> bidDays = isAuctionDue && verdict.mode() == AssetMode.AUTO
                ? tick.bidDays().stream().map(LocalDate::toString).toList()
                : List.of();
        boolean followsImbalancePrice = watch.getImbalanceQuarter() == tick.quarter();
        return new Trigger(
                asset.id() + ":" + sequence,
                asset.id(),
                sequence,
                tick.now(),
                List.copyOf(assessment.reasons()),
                state == null ? null : estimator.filteredState(asset, state),
                verdict.mode(),
                watch.getActivated(),
                outlook,
                nearTerm.terms(asset, tick.now(), followsImbalancePrice ? tick.imbalance() : null),
                bidDays,
                verdict.directive() == null ? null : EffectiveControl.nextHours(verdict.directive(), tick.now()),
                List.of());
    }

    /** Notes when each reason was raised that must not be raised again in the same minute, quarter-hour or day. */
    private static void noteReasons(Set<TriggerReason> reasons, TickContext tick, Watch.Builder watch) {
        if (reasons.contains(TriggerReason.LEVEL_OFF_PLAN)) {
            watch.setOffPlanQuarter(tick.quarter());
        }
        if (reasons.contains(TriggerReason.IMBALANCE_PRICE)) {
            watch.setImbalanceQuarter(tick.quarter());
        }
        if (reasons.contains(TriggerReason.DAY_AHEAD_CLOSURE)) {
            watch.setBidDay(tick.lastBidDay().toEpochDay());
        }
        watch.setImbalanceMinute(tick.minute());
    }
}
