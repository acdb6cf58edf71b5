package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.jobs.internal.estimate.StateEstimator;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Backing;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.Watch;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The detection stage's handler for one pool. On each tick it raises at most one trigger for each asset, which carries
 * every reason that has come up.
 */
final class Detector implements Stage.Handler {
    /** Bid curves are asked for this long before the day-ahead auction closes. */
    private static final Duration BID_LEAD_TIME = Duration.ofMinutes(15);

    private final FleetIndex fleet;
    private final MarketPolicy policy;
    private final List<Asset> members;
    private final StageClock clock;

    /** The edition of the fleet at the last tick. */
    private final StateValue<Long> fleetEdition;

    /** By asset id: what the asset's triggers have told the planner so far. */
    private final StateTable<Watch> watches;

    private final ValidatedReadings readings;
    private final StateEstimator estimator;
    private final AvailabilityCheck availability;
    private final PlanTracker plans;
    private final OutlookInputs inputs;
    private final NearTermConstraints nearTerm;
    private final TriggerBuilder triggers;

    Detector(FleetIndex fleet, MarketPolicy policy, Pool pool, KeyedState state) {
        this.fleet = fleet;
        this.policy = policy;
        members = fleet.membersOf(pool.id());
        clock = new StageClock(state);
        fleetEdition = state.number("edition", 0);
        watches = state.table(Watch.class);
        estimator = new StateEstimator(fleet, state);
        readings = new ValidatedReadings(state, estimator);
        availability = new AvailabilityCheck(state);
        plans = new PlanTracker(state);
        inputs = new OutlookInputs(state, neededSeries(fleet, policy, members));
        var outlooks = new OutlookBuilder(inputs, fleet, policy, pool);
        nearTerm = new NearTermConstraints(fleet.market(), policy, outlooks, state);
        triggers = new TriggerBuilder(fleet, estimator, new OutlookRenewal(outlooks, estimator, state), nearTerm);
    }

    private static Set<String> neededSeries(FleetIndex fleet, MarketPolicy policy, List<Asset> members) {
        Set<String> names = new HashSet<>();
        for (Asset asset : members) {
            names.addAll(policy.seriesFor(fleet, asset));
            names.addAll(asset.model().optionalSeriesNames());
        }
        if (policy.hasImbalancePrices()) {
            names.addAll(SeriesNames.IMBALANCE);
        }
        return names;
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        switch (Topic.of(record)) {
            case TELEMETRY -> readings.update(fleet.asset(((Telemetry) record).getAssetId()), (Telemetry) record);
            case CONTROLS -> availability.update((Control) record, clock.now());
            case PRICES -> inputs.update((Prices) record);
            case FORECASTS -> inputs.update((Forecast) record);
            case POSITIONS -> inputs.update((Position) record, fleet.market().firstOpenAfrrQuarter(clock.now()));
            case IMBALANCE -> nearTerm.update((ImbalancePrice) record);
            case BACKING -> nearTerm.update((Backing) record);
            case PLANS -> plans.update((Plan) record);
            case LADDERS -> plans.update((Ladder) record);
            case COMMANDS -> plans.update((Command) record);
            default -> onTick((Tick) record, out);
        }
    }

    private void onTick(Tick record, Consumer<SpecificRecord> out) {
        StageClock.Change change = clock.advance(record);
        if (change == StageClock.Change.NONE) {
            return;
        }
        Instant now = record.getTime();
        if (change == StageClock.Change.BACK) {
            inputs.markChanged(TriggerReason.NEW_FORECAST);
            members.forEach(asset -> readings.discardIfDatedAfter(asset, now.plus(StageClock.MIN_STEP_BACK), now));
        }
        if (fleetEdition.setIfChanged(fleet.edition())) {
            inputs.markChanged(TriggerReason.NEW_FLEET);
            members.forEach(asset -> readings.discardIfActuatorsChanged(asset, now));
        }
        long quarter = Quarters.of(now);
        inputs.forgetBefore(quarter);
        nearTerm.forgetBefore(quarter);
        var tick = new TickContext(now, inputs.version(), bidDays(now), nearTerm.expectedImbalancePrices(quarter));
        for (Asset asset : members) {
            BasinNetwork network = fleet.networkOf(asset.id()).orElse(null);
            if (network == null) {
                raise(assess(asset, tick, out), tick, out).ifPresent(out);
            } else if (network.id().equals(asset.id())) {
                raiseTogether(network.members(), tick, out);
            }
        }
    }

    /**
     * Raises a trigger for each of the linked assets if any of them has a reason. One record carries all of those
     * triggers, so that the assets are planned on the same inputs.
     */
    private void raiseTogether(List<String> assetIds, TickContext tick, Consumer<SpecificRecord> out) {
        List<AssetAssessment> assessments =
                assetIds.stream().map(id -> assess(fleet.asset(id), tick, out)).toList();
        boolean anyHasReason = assessments.stream()
                .anyMatch(assessment -> !assessment.reasons().isEmpty());
        List<Trigger> raised = new ArrayList<>();
        for (AssetAssessment assessment : assessments) {
            boolean onlyFollows = anyHasReason && assessment.reasons().isEmpty();
            raise(onlyFollows ? assessment.withOnlyReason(TriggerReason.LINKED_BASIN) : assessment, tick, out)
                    .ifPresent(raised::add);
        }
        if (!raised.isEmpty()) {
            out.accept(Trigger.newBuilder(raised.get(0))
                    .setLinked(raised.subList(1, raised.size()))
                    .build());
        }
    }

    /** Returns the delivery days that have no prices yet, and whose auction is about to close or has closed. */
    private List<LocalDate> bidDays(Instant now) {
        MarketRules market = fleet.market();
        LocalDate today = market.dayOf(now);
        return Stream.of(today, today.plusDays(1))
                .filter(day -> policy.bidsDayAhead() && !now.plus(BID_LEAD_TIME).isBefore(market.dayAheadClosure(day)))
                .filter(day -> !inputs.dayAhead.series().has(market.firstQuarterOf(day.plusDays(1)) - 1))
                .toList();
    }

    /** Steps the asset's filter, checks its availability, and collects the reasons to plan it again. */
    private AssetAssessment assess(Asset asset, TickContext tick, Consumer<SpecificRecord> out) {
        Watch watch = Objects.requireNonNullElse(watches.get(asset.id()), AssetAssessment.INITIAL_WATCH);
        Reading reading = readings.latest(asset, tick.now());
        // An asset that has lagged stays out for the rest of the quarter-hour, and is then judged on newer readings
        // only.
        boolean lags = watch.getLaggedQuarter() == tick.quarter()
                || (reading != null
                        && reading.getState() != null
                        && Quarters.of(reading.getLatestAt().minusMillis(1)) > watch.getLaggedQuarter()
                        && plans.lagsCommand(asset, reading, reading.getState()));
        Command command = plans.commandInForce(asset, tick.now());
        estimator.step(asset, inputs.expected(), command != null, out);
        AvailabilityCheck.Verdict verdict =
                availability.check(asset, reading, lags, estimator.isStuck(asset), tick.now());
        boolean activated = command != null && !command.getOnPlan();

        Set<TriggerReason> reasons = EnumSet.noneOf(TriggerReason.class);
        if (!verdict.availability().equals(watch.getAvailability())) {
            reasons.add(TriggerReason.AVAILABILITY);
            availability.alarmOnChange(asset, reading, verdict, tick.now(), out);
        }
        if (watch.getQuarter() != tick.quarter()) {
            reasons.add(TriggerReason.GATE_CLOSURE);
        }
        if (verdict.state() != null) {
            addReplanningReasons(asset, verdict.state(), watch, tick, reasons);
            if (watch.getActivated() && !activated) {
                reasons.add(TriggerReason.ACTIVATION);
            }
        }
        return new AssetAssessment(asset, reading, verdict, reasons, watch, lags, activated);
    }

    private void addReplanningReasons(
            Asset asset, AssetState state, Watch watch, TickContext tick, Set<TriggerReason> reasons) {
        boolean hasNewInputs = watch.getOutlookVersion() != tick.inputsVersion();
        if (hasNewInputs) {
            reasons.addAll(inputs.changesSince(watch.getOutlookVersion()));
        }
        // When the outlook came, the planner may have had a fleet without this asset, or with an earlier version of it.
        boolean isUnanswered =
                reasons.equals(Set.of(TriggerReason.GATE_CLOSURE)) && !plans.hasLadderFor(asset, watch.getSequence());
        if (isUnanswered || OutlookRenewal.hasExpired(watch, tick)) {
            reasons.add(TriggerReason.NEW_FORECAST);
        }
        // A bid curve that failed because a forecast was missing is asked for again when the inputs change.
        boolean mayNowSucceed = OutlookRenewal.hasFailed(watch) && hasNewInputs;
        if (!tick.bidDays().isEmpty() && (mayNowSucceed || tick.lastBidDay().toEpochDay() > watch.getBidDay())) {
            reasons.add(TriggerReason.DAY_AHEAD_CLOSURE);
        }
        if (watch.getOffPlanQuarter() != tick.quarter() && plans.isOffPlan(asset, state)) {
            reasons.add(TriggerReason.LEVEL_OFF_PLAN);
        }
        if (!watch.getActivated() && respondsToImbalancePrice(asset, watch, tick)) {
            reasons.add(TriggerReason.IMBALANCE_PRICE);
        }
    }

    /** A plant that switches freely follows the price by the minute. Any other moves at most once in a quarter-hour. */
    private boolean respondsToImbalancePrice(Asset asset, Watch watch, TickContext tick) {
        ExpectedImbalancePrices imbalance = tick.imbalance();
        if (imbalance == null) {
            return false;
        }
        return watch.getImbalanceQuarter() == tick.quarter()
                ? asset.model().switchesFreely() && watch.getImbalanceMinute() != tick.minute()
                : plans.paysToMove(asset, tick.quarter(), imbalance);
    }

    /** Updates the asset's watch, and returns its trigger if it has a reason for one. */
    private Optional<Trigger> raise(AssetAssessment assessment, TickContext tick, Consumer<SpecificRecord> out) {
        Watch watch = assessment.watch();
        if (assessment.reasons().isEmpty() && assessment.activated() == watch.getActivated()) {
            return Optional.empty();
        }
        Watch.Builder next = Watch.newBuilder(watch)
                .setActivated(assessment.activated())
                .setLaggedQuarter(assessment.lags() ? tick.quarter() : watch.getLaggedQuarter());
        Optional<Trigger> trigger = Optional.empty();
        if (!assessment.reasons().isEmpty()) {
            // The band is also checked for a plant that cannot be steered, since an operator must hear of a breach.
            Reading reading = assessment.reading();
            if (reading != null && reading.getState() != null) {
                availability.alarmIfOutsideBand(assessment.asset(), reading.getState(), out);
            }
            trigger = Optional.of(triggers.build(assessment, tick, next, out));
        }
        watches.put(assessment.asset().id(), next.build());
        return trigger;
    }
}
