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
import io.headroom.jobs.internal.estimate.StateEstimator;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Backing;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.EffectiveControl;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.Watch;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The detection stage's handler for one pool. On each tick it raises at most one trigger for each asset, which carries
 * every reason that has come up.
 */
final class Detector implements Stage.Handler {
    private static final long NEVER = Long.MIN_VALUE / 2;
    private static final Watch INITIAL_WATCH =
            new Watch(0L, NEVER, NEVER, NEVER, NEVER, "", NEVER, NEVER, NEVER, false, NEVER, 0L);
    private static final Duration BID_LEAD_TIME = Duration.ofMinutes(15);

    /** An outlook is rolled forward at least this often, even if no forecast comes. */
    private static final int MAX_OUTLOOK_AGE_QUARTERS = 6 * Quarters.PER_HOUR;

    private final FleetIndex fleet;
    private final MarketPolicy marketPolicy;
    private final Pool pool;
    private final KeyedState state;
    private final StageClock clock;
    private final StateTable<Watch> watches;
    private final ValidatedReadings validatedReadings;
    private final StateEstimator stateEstimator;
    private final AvailabilityCheck availability;
    private final PlanTracker plans;
    private final OutlookInputs inputs;
    private final OutlookBuilder outlookBuilder;
    private final NearTermConstraints nearTerm;

    /** What a tick means for every asset of the pool. */
    private record TickContext(
            Instant now,
            long quarter,
            long version,
            List<LocalDate> bidDays,
            @Nullable ExpectedImbalancePrices imbalance) {}

    /** What a tick finds for one asset. */
    private record Assessment(
            Asset asset,
            @Nullable Reading reading,
            AvailabilityCheck.Verdict verdict,
            Set<TriggerReason> reasons,
            Watch watch,
            boolean lags,
            boolean activated) {}

    Detector(FleetIndex fleet, MarketPolicy marketPolicy, Pool pool, KeyedState state) {
        this.fleet = fleet;
        this.marketPolicy = marketPolicy;
        this.pool = pool;
        this.state = state;
        clock = new StageClock(state);
        watches = state.table(Watch.class);
        stateEstimator = new StateEstimator(fleet, state);
        validatedReadings = new ValidatedReadings(state, stateEstimator);
        availability = new AvailabilityCheck(state);
        plans = new PlanTracker(state);
        inputs = new OutlookInputs(
                state,
                Stream.concat(
                                fleet.membersOf(pool.id()).stream()
                                        .flatMap(asset -> Stream.concat(
                                                marketPolicy.seriesFor(fleet, asset).stream(),
                                                asset.model().optionalSeriesNames().stream())),
                                marketPolicy.hasImbalancePrices() ? SeriesNames.IMBALANCE.stream() : Stream.empty())
                        .collect(Collectors.toSet()));
        outlookBuilder = new OutlookBuilder(inputs, fleet, marketPolicy, pool);
        nearTerm = new NearTermConstraints(fleet.market(), marketPolicy, outlookBuilder, state);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        switch (Topic.of(record)) {
            case TELEMETRY ->
                validatedReadings.update(fleet.asset(((Telemetry) record).getAssetId()), (Telemetry) record);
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

    private void onTick(Tick tick, Consumer<SpecificRecord> out) {
        StageClock.Change change = clock.advance(tick);
        if (change == StageClock.Change.NONE) {
            return;
        }
        Instant now = tick.getTime();
        if (change == StageClock.Change.BACK) {
            inputs.markChanged(TriggerReason.NEW_FORECAST);
            fleet.membersOf(pool.id())
                    .forEach(asset ->
                            validatedReadings.discardIfDatedAfter(asset, now.plus(StageClock.MIN_STEP_BACK), now));
        }
        if (state.changes("edition", fleet.edition())) {
            inputs.markChanged(TriggerReason.NEW_FLEET);
            fleet.membersOf(pool.id()).forEach(asset -> validatedReadings.discardIfActuatorsChanged(asset, now));
        }
        long quarter = Quarters.of(now);
        inputs.forgetBefore(quarter);
        nearTerm.forgetBefore(quarter);
        var tickContext = new TickContext(
                now, quarter, inputs.version(), bidDays(now), nearTerm.expectedImbalancePrices(quarter));
        for (Asset asset : fleet.membersOf(pool.id())) {
            BasinNetwork basinNetwork = fleet.networkOf(asset.id()).orElse(null);
            if (basinNetwork == null) {
                raise(assess(asset, tickContext, out), tickContext, out).ifPresent(out);
            } else if (basinNetwork.id().equals(asset.id())) {
                assessNetwork(basinNetwork, tickContext, out);
            }
        }
    }

    /** One record carries the triggers of all its basins, so that they are planned on one picture. */
    private void assessNetwork(BasinNetwork basinNetwork, TickContext tickContext, Consumer<SpecificRecord> out) {
        List<Assessment> sights = basinNetwork.members().stream()
                .map(id -> assess(fleet.asset(id), tickContext, out))
                .toList();
        if (sights.stream().anyMatch(assessment -> !assessment.reasons.isEmpty())) {
            sights.stream()
                    .filter(assessment -> assessment.reasons.isEmpty())
                    .forEach(assessment -> assessment.reasons.add(TriggerReason.LINKED_BASIN));
        }
        List<Trigger> triggers = sights.stream()
                .flatMap(assessment -> raise(assessment, tickContext, out).stream())
                .toList();
        if (!triggers.isEmpty()) {
            out.accept(Trigger.newBuilder(triggers.get(0))
                    .setLinked(triggers.subList(1, triggers.size()))
                    .build());
        }
    }

    /** Delivery days whose auction is about to close, or has closed unseen, and has no result yet. */
    private List<LocalDate> bidDays(Instant now) {
        MarketRules market = fleet.market();
        LocalDate today = market.dayOf(now);
        return Stream.of(today, today.plusDays(1))
                .filter(day ->
                        marketPolicy.bidsDayAhead() && !now.plus(BID_LEAD_TIME).isBefore(market.dayAheadClosure(day)))
                .filter(day -> !inputs.dayAhead.series().has(market.firstQuarterOf(day.plusDays(1)) - 1))
                .toList();
    }

    private Assessment assess(Asset asset, TickContext tickContext, Consumer<SpecificRecord> out) {
        Watch watch = Objects.requireNonNullElse(watches.get(asset.id()), INITIAL_WATCH);
        Reading reading = validatedReadings.latest(asset, tickContext.now);
        boolean lags = watch.getLaggedQuarter() == tickContext.quarter
                || (reading != null
                        && reading.getState() != null
                        && Quarters.of(reading.getLatestAt().minusMillis(1)) > watch.getLaggedQuarter()
                        && plans.lagsCommand(asset, reading, reading.getState()));
        Command command = plans.commandInForce(asset, tickContext.now);
        stateEstimator.step(asset, inputs.expected(), command != null, out);
        AvailabilityCheck.Verdict verdict =
                availability.check(asset, reading, lags, stateEstimator.isStuck(asset), tickContext.now);
        boolean activated = command != null && !command.getOnPlan();

        Set<TriggerReason> reasons = EnumSet.noneOf(TriggerReason.class);
        if (!verdict.availability().equals(watch.getAvailability())) {
            reasons.add(TriggerReason.AVAILABILITY);
            availability.alarmOnChange(asset, reading, verdict, tickContext.now, out);
        }
        if (watch.getQuarter() != tickContext.quarter) {
            reasons.add(TriggerReason.GATE_CLOSURE);
        }
        if (verdict.state() != null) {
            addReplanningReasons(asset, verdict.state(), watch, tickContext, reasons);
            if (watch.getActivated() && !activated) {
                reasons.add(TriggerReason.ACTIVATION);
            }
        }
        return new Assessment(asset, reading, verdict, reasons, watch, lags, activated);
    }

    private Optional<Trigger> raise(Assessment assessment, TickContext tickContext, Consumer<SpecificRecord> out) {
        if (assessment.reasons.isEmpty() && assessment.activated == assessment.watch.getActivated()) {
            return Optional.empty();
        }
        Watch.Builder next = Watch.newBuilder(assessment.watch)
                .setActivated(assessment.activated)
                .setLaggedQuarter(assessment.lags ? tickContext.quarter : assessment.watch.getLaggedQuarter());
        Optional<Trigger> trigger = Optional.empty();
        if (!assessment.reasons.isEmpty()) {
            // Also for a plant that is run by hand: someone must hear of high water.
            if (assessment.reading != null && assessment.reading.getState() != null) {
                availability.alarmIfOutsideBand(assessment.asset, assessment.reading.getState(), out);
            }
            trigger = Optional.of(
                    trigger(assessment.asset, assessment.verdict, assessment.reasons, tickContext, next, out));
        }
        watches.put(assessment.asset.id(), next.build());
        return trigger;
    }

    private void addReplanningReasons(
            Asset asset, AssetState state, Watch watch, TickContext tickContext, Set<TriggerReason> reasons) {
        if (watch.getOutlookVersion() != tickContext.version) {
            reasons.addAll(inputs.changesSince(watch.getOutlookVersion()));
        }
        // The planner may have lacked the asset, or had an earlier version of it, when its outlook came.
        boolean isUnanswered =
                reasons.equals(Set.of(TriggerReason.GATE_CLOSURE)) && !plans.hasLadderFor(asset, watch.getSequence());
        if (isUnanswered || tickContext.quarter >= watch.getOutlookQuarter() + MAX_OUTLOOK_AGE_QUARTERS) {
            reasons.add(TriggerReason.NEW_FORECAST);
        }
        // A curve that failed for want of a forecast is asked for again when there is news.
        boolean mayNowSucceed =
                watch.getOutlookEndQuarter() == NEVER && watch.getOutlookVersion() != tickContext.version;
        if (!tickContext.bidDays.isEmpty()
                && (mayNowSucceed
                        || tickContext
                                        .bidDays
                                        .get(tickContext.bidDays.size() - 1)
                                        .toEpochDay()
                                > watch.getBidDay())) {
            reasons.add(TriggerReason.DAY_AHEAD_CLOSURE);
        }
        if (watch.getOffPlanQuarter() != tickContext.quarter && plans.isOffPlan(asset, state)) {
            reasons.add(TriggerReason.LEVEL_OFF_PLAN);
        }
        if (!watch.getActivated() && respondsToImbalancePrice(asset, watch, tickContext)) {
            reasons.add(TriggerReason.IMBALANCE_PRICE);
        }
    }

    /** A plant that switches freely follows the price by the minute. Any other moves at most once in a quarter-hour. */
    private boolean respondsToImbalancePrice(Asset asset, Watch watch, TickContext tickContext) {
        if (tickContext.imbalance == null) {
            return false;
        }
        return watch.getImbalanceQuarter() == tickContext.quarter
                ? asset.model().switchesFreely() && watch.getImbalanceMinute() != tickContext.now.getEpochSecond() / 60
                : plans.paysToMove(asset, tickContext.quarter, tickContext.imbalance);
    }

    private Trigger trigger(
            Asset asset,
            AvailabilityCheck.Verdict verdict,
            Set<TriggerReason> reasons,
            TickContext tickContext,
            Watch.Builder watch,
            Consumer<SpecificRecord> out) {
        // Counting from the clock keeps the sequence rising even if this stage's memory is lost.
        long sequence = Math.max(tickContext.now.toEpochMilli(), watch.getSequence() + 1);
        watch.setSequence(sequence).setQuarter(tickContext.quarter).setAvailability(verdict.availability());
        AssetState state = verdict.state();
        Outlook outlook = null;
        List<String> bidDays = List.of();
        long neededEnd = tickContext.quarter + 1;
        if (state != null) {

            watch.setOffPlanQuarter(
                    reasons.contains(TriggerReason.LEVEL_OFF_PLAN) ? tickContext.quarter : watch.getOffPlanQuarter());
            watch.setImbalanceQuarter(
                    reasons.contains(TriggerReason.IMBALANCE_PRICE)
                            ? tickContext.quarter
                            : watch.getImbalanceQuarter());
            watch.setImbalanceMinute(tickContext.now.getEpochSecond() / 60);
            if (reasons.contains(TriggerReason.DAY_AHEAD_CLOSURE)) {
                LocalDate last = tickContext.bidDays.get(tickContext.bidDays.size() - 1);
                bidDays = verdict.mode() == AssetMode.AUTO
                        ? tickContext.bidDays.stream().map(LocalDate::toString).toList()
                        : bidDays;
                watch.setBidDay(last.toEpochDay());
                neededEnd = fleet.market().firstQuarterOf(last.plusDays(1));
            }
        }
        // Its neighbours are planned on a linked basin's weather, also while it cannot be steered itself.
        if ((state != null || fleet.networkOf(asset.id()).isPresent())
                && (reasons.contains(TriggerReason.NEW_FORECAST)
                        || tickContext.quarter >= watch.getOutlookQuarter() + MAX_OUTLOOK_AGE_QUARTERS
                        || watch.getOutlookVersion() != tickContext.version
                        || watch.getOutlookEndQuarter() < neededEnd)) {
            outlook = renewedOutlook(asset, tickContext, watch, out);
        }
        boolean seesImbalance = watch.getImbalanceQuarter() == tickContext.quarter;
        return new Trigger(
                asset.id() + ":" + sequence,
                asset.id(),
                sequence,
                tickContext.now,
                List.copyOf(reasons),
                state == null ? null : stateEstimator.filteredState(asset, state),
                verdict.mode(),
                watch.getActivated(),
                outlook,
                nearTerm.terms(asset, tickContext.now, seesImbalance ? tickContext.imbalance : null),
                bidDays,
                verdict.directive() == null ? null : EffectiveControl.nextHours(verdict.directive(), tickContext.now),
                List.of());
    }

    private @Nullable Outlook renewedOutlook(
            Asset asset, TickContext tickContext, Watch.Builder watch, Consumer<SpecificRecord> out) {
        watch.setOutlookVersion(tickContext.version).setOutlookQuarter(tickContext.quarter);
        Optional<String> missing = outlookBuilder.firstMissingSeries(asset, tickContext.quarter);
        if (state.begins("missing/" + asset.id(), missing.isPresent())) {
            out.accept(Alarms.of(
                    AlarmKind.MISSING_DATA,
                    asset.id(),
                    tickContext.now,
                    "no forecast of " + missing.orElseThrow() + " for " + Quarters.start(tickContext.quarter)));
        }
        if (missing.isPresent()) {
            // So that the next trigger tries again.
            watch.setOutlookEndQuarter(NEVER);
            return null;
        }
        Outlook outlook = outlookBuilder.build(
                asset,
                tickContext.quarter,
                stateEstimator.estimate(asset),
                validatedReadings.taxEurMwh(asset, tickContext.quarter));
        watch.setOutlookEndQuarter(
                tickContext.quarter + outlook.getPriceEurMwh().size());
        return outlook;
    }
}
