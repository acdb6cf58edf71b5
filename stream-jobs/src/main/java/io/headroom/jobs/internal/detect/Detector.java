package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.kind.SelfPlanned;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.Table;
import io.headroom.jobs.internal.estimate.Estimator;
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
import io.headroom.schemas.internal.records.StandingOrders;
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
    private static final Watch UNSEEN =
            new Watch(0L, NEVER, NEVER, NEVER, NEVER, "", NEVER, NEVER, NEVER, false, NEVER, 0L);
    private static final Duration BID_AHEAD = Duration.ofMinutes(15);

    /** An outlook is rolled forward at least this often, even if no forecast comes. */
    private static final int OUTLOOK_LASTS_QUARTERS = 6 * Quarters.PER_HOUR;

    private final Roster roster;
    private final Policy policy;
    private final Pool pool;
    private final Memory memory;
    private final StageClock clock;
    private final Table<Watch> watches;
    private final Readings readings;
    private final Estimator estimator;
    private final Fitness fitness;
    private final Feedback feedback;
    private final Knowledge knowledge;
    private final Outlooks outlooks;
    private final NearFuture near;

    /** What a tick means for every asset of the pool. */
    private record Moment(
            Instant now,
            long quarter,
            long version,
            List<LocalDate> bidDays,
            @Nullable ImbalanceView imbalance) {}

    /** What a tick finds for one asset. */
    private record Sight(
            Asset asset,
            @Nullable Reading reading,
            Fitness.Verdict verdict,
            Set<TriggerReason> reasons,
            Watch watch,
            boolean lags,
            boolean activated) {}

    Detector(Roster roster, Policy policy, Pool pool, Memory memory) {
        this.roster = roster;
        this.policy = policy;
        this.pool = pool;
        this.memory = memory;
        clock = new StageClock(memory);
        watches = memory.table(Watch.class);
        estimator = new Estimator(roster, memory);
        readings = new Readings(memory, estimator);
        fitness = new Fitness(memory);
        feedback = new Feedback(memory);
        knowledge = new Knowledge(
                memory,
                Stream.concat(
                                roster.membersOf(pool.id()).stream()
                                        .flatMap(asset -> Stream.concat(
                                                policy.seriesFor(roster, asset).stream(),
                                                asset.model().optionalSeriesNames().stream())),
                                policy.hasImbalancePrices() ? SeriesNames.IMBALANCE.stream() : Stream.empty())
                        .collect(Collectors.toSet()));
        outlooks = new Outlooks(knowledge, roster, policy, pool);
        near = new NearFuture(roster.market(), policy, outlooks, memory);
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        switch (Topic.of(record)) {
            case TELEMETRY -> readings.take(roster.asset(((Telemetry) record).getAssetId()), (Telemetry) record);
            case CONTROLS -> fitness.take((Control) record, clock.now());
            case PRICES -> knowledge.take((Prices) record);
            case FORECASTS -> knowledge.take((Forecast) record);
            case POSITIONS -> knowledge.take((Position) record, roster.market().firstOpenAfrrQuarter(clock.now()));
            case IMBALANCE -> near.take((ImbalancePrice) record);
            case BACKING -> near.take((Backing) record);
            case PLANS -> feedback.take((Plan) record);
            case LADDERS -> feedback.take((Ladder) record);
            case COMMANDS -> feedback.take((Command) record);
            default -> tick((Tick) record, out);
        }
    }

    private void tick(Tick tick, Consumer<SpecificRecord> out) {
        StageClock.Move move = clock.take(tick);
        if (move == StageClock.Move.NONE) {
            return;
        }
        Instant now = tick.getTime();
        if (move == StageClock.Move.BACK) {
            knowledge.changed(TriggerReason.NEW_FORECAST);
            roster.membersOf(pool.id())
                    .forEach(asset -> readings.forgetIfAfter(asset, now.plus(StageClock.LEAST_STEP_BACK), now));
        }
        if (memory.changes("edition", roster.edition())) {
            knowledge.changed(TriggerReason.NEW_FLEET);
            roster.membersOf(pool.id()).forEach(asset -> readings.forgetIfUnfit(asset, now));
        }
        long quarter = Quarters.of(now);
        knowledge.forgetBefore(quarter);
        near.forgetBefore(quarter);
        var moment = new Moment(now, quarter, knowledge.version(), bidDays(now), near.imbalance(quarter));
        for (Asset asset : roster.membersOf(pool.id())) {
            Network network = roster.networkOf(asset.id()).orElse(null);
            if (network == null) {
                raise(look(asset, moment, out), moment, out).ifPresent(out);
            } else if (network.id().equals(asset.id())) {
                lookAtAll(network, moment, out);
            }
        }
    }

    /** One record carries the triggers of all its basins, so that they are planned on one picture. */
    private void lookAtAll(Network network, Moment moment, Consumer<SpecificRecord> out) {
        List<Sight> sights = network.members().stream()
                .map(id -> look(roster.asset(id), moment, out))
                .toList();
        if (sights.stream().anyMatch(sight -> !sight.reasons.isEmpty())) {
            sights.stream()
                    .filter(sight -> sight.reasons.isEmpty())
                    .forEach(sight -> sight.reasons.add(TriggerReason.LINKED_BASIN));
        }
        List<Trigger> triggers = sights.stream()
                .flatMap(sight -> raise(sight, moment, out).stream())
                .toList();
        if (!triggers.isEmpty()) {
            out.accept(Trigger.newBuilder(triggers.get(0))
                    .setLinked(triggers.subList(1, triggers.size()))
                    .build());
        }
    }

    /** Delivery days whose auction is about to close, or has closed unseen, and has no result yet. */
    private List<LocalDate> bidDays(Instant now) {
        MarketRules market = roster.market();
        LocalDate today = market.dayOf(now);
        return Stream.of(today, today.plusDays(1))
                .filter(day -> policy.buysAhead() && !now.plus(BID_AHEAD).isBefore(market.dayAheadClosure(day)))
                .filter(day -> !knowledge.dayAhead.series().has(market.firstQuarterOf(day.plusDays(1)) - 1))
                .toList();
    }

    private Sight look(Asset asset, Moment moment, Consumer<SpecificRecord> out) {
        Watch watch = Objects.requireNonNullElse(watches.get(asset.id()), UNSEEN);
        Reading reading = readings.of(asset, moment.now);
        boolean lags = watch.getLaggedQuarter() == moment.quarter
                || (reading != null
                        && reading.getState() != null
                        && Quarters.of(reading.getLatestAt().minusMillis(1)) > watch.getLaggedQuarter()
                        && feedback.lags(asset, reading, reading.getState()));
        Command command = feedback.command(asset, moment.now);
        estimator.step(asset, knowledge.expected(), command != null, out);
        Fitness.Verdict verdict = fitness.of(asset, reading, lags, estimator.isStuck(asset), moment.now);
        boolean activated = command != null && !command.getOnPlan();

        Set<TriggerReason> reasons = EnumSet.noneOf(TriggerReason.class);
        if (!verdict.availability().equals(watch.getAvailability())) {
            reasons.add(TriggerReason.AVAILABILITY);
            fitness.alarm(asset, reading, verdict, moment.now, out);
        }
        if (watch.getQuarter() != moment.quarter) {
            reasons.add(TriggerReason.GATE_CLOSURE);
        }
        if (verdict.state() != null) {
            addOpportunities(asset, verdict.state(), watch, moment, reasons);
            if (watch.getActivated() && !activated) {
                reasons.add(TriggerReason.ACTIVATION);
            }
        }
        return new Sight(asset, reading, verdict, reasons, watch, lags, activated);
    }

    private Optional<Trigger> raise(Sight sight, Moment moment, Consumer<SpecificRecord> out) {
        if (sight.reasons.isEmpty() && sight.activated == sight.watch.getActivated()) {
            return Optional.empty();
        }
        Watch.Builder next = Watch.newBuilder(sight.watch)
                .setActivated(sight.activated)
                .setLaggedQuarter(sight.lags ? moment.quarter : sight.watch.getLaggedQuarter());
        Optional<Trigger> trigger = Optional.empty();
        if (!sight.reasons.isEmpty()) {
            // Also for a plant that is run by hand: someone must hear of high water.
            if (sight.reading != null && sight.reading.getState() != null) {
                fitness.watchBand(sight.asset, sight.reading.getState(), out);
            }
            trigger = Optional.of(trigger(sight.asset, sight.verdict, sight.reasons, moment, next, out));
        }
        watches.put(sight.asset.id(), next.build());
        return trigger;
    }

    private void addOpportunities(
            Asset asset, AssetState state, Watch watch, Moment moment, Set<TriggerReason> reasons) {
        if (watch.getOutlookVersion() != moment.version) {
            reasons.addAll(knowledge.changesSince(watch.getOutlookVersion()));
        }
        // The planner may have lacked the asset, or had an earlier version of it, when its outlook came.
        boolean isUnanswered =
                reasons.equals(Set.of(TriggerReason.GATE_CLOSURE)) && !feedback.hasCourse(asset, watch.getSequence());
        if (isUnanswered || moment.quarter >= watch.getOutlookQuarter() + OUTLOOK_LASTS_QUARTERS) {
            reasons.add(TriggerReason.NEW_FORECAST);
        }
        // A curve that failed for want of a forecast is asked for again when there is news.
        boolean mayNowSucceed = watch.getOutlookEndQuarter() == NEVER && watch.getOutlookVersion() != moment.version;
        if (!moment.bidDays.isEmpty()
                && (mayNowSucceed
                        || moment.bidDays.get(moment.bidDays.size() - 1).toEpochDay() > watch.getBidDay())) {
            reasons.add(TriggerReason.DAY_AHEAD_CLOSURE);
        }
        if (watch.getOffPlanQuarter() != moment.quarter && feedback.isOffPlan(asset, state)) {
            reasons.add(TriggerReason.LEVEL_OFF_PLAN);
        }
        if (!watch.getActivated() && answersImbalance(asset, watch, moment)) {
            reasons.add(TriggerReason.IMBALANCE_PRICE);
        }
    }

    /** A pump moves once in a quarter-hour at most. A plant that plans itself switches freely, so it follows the price by the minute, and back. */
    private boolean answersImbalance(Asset asset, Watch watch, Moment moment) {
        if (moment.imbalance == null) {
            return false;
        }
        return watch.getImbalanceQuarter() == moment.quarter
                ? asset.model() instanceof SelfPlanned && watch.getImbalanceMinute() != moment.now.getEpochSecond() / 60
                : feedback.paysToMove(asset, moment.quarter, moment.imbalance);
    }

    private Trigger trigger(
            Asset asset,
            Fitness.Verdict verdict,
            Set<TriggerReason> reasons,
            Moment moment,
            Watch.Builder watch,
            Consumer<SpecificRecord> out) {
        // Counting from the clock keeps the sequence rising even if this stage's memory is lost.
        long sequence = Math.max(moment.now.toEpochMilli(), watch.getSequence() + 1);
        watch.setSequence(sequence).setQuarter(moment.quarter).setAvailability(verdict.availability());
        AssetState state = verdict.state();
        Outlook outlook = null;
        List<String> bidDays = List.of();
        long neededEnd = moment.quarter + 1;
        if (state != null) {

            watch.setOffPlanQuarter(
                    reasons.contains(TriggerReason.LEVEL_OFF_PLAN) ? moment.quarter : watch.getOffPlanQuarter());
            watch.setImbalanceQuarter(
                    reasons.contains(TriggerReason.IMBALANCE_PRICE) ? moment.quarter : watch.getImbalanceQuarter());
            watch.setImbalanceMinute(moment.now.getEpochSecond() / 60);
            if (reasons.contains(TriggerReason.DAY_AHEAD_CLOSURE)) {
                LocalDate last = moment.bidDays.get(moment.bidDays.size() - 1);
                bidDays = verdict.mode() == AssetMode.AUTO
                        ? moment.bidDays.stream().map(LocalDate::toString).toList()
                        : bidDays;
                watch.setBidDay(last.toEpochDay());
                neededEnd = roster.market().firstQuarterOf(last.plusDays(1));
            }
        }
        // Its neighbours are planned on a linked basin's weather, also while it cannot be steered itself.
        if ((state != null || roster.networkOf(asset.id()).isPresent())
                && (reasons.contains(TriggerReason.NEW_FORECAST)
                        || moment.quarter >= watch.getOutlookQuarter() + OUTLOOK_LASTS_QUARTERS
                        || watch.getOutlookVersion() != moment.version
                        || watch.getOutlookEndQuarter() < neededEnd)) {
            outlook = renewedOutlook(asset, moment, watch, out);
        }
        boolean seesImbalance = watch.getImbalanceQuarter() == moment.quarter;
        return new Trigger(
                asset.id() + ":" + sequence,
                asset.id(),
                sequence,
                moment.now,
                List.copyOf(reasons),
                state == null ? null : estimator.estimated(asset, state),
                verdict.mode(),
                watch.getActivated(),
                outlook,
                near.terms(asset, moment.now, seesImbalance ? moment.imbalance : null),
                bidDays,
                verdict.directive() == null ? null : StandingOrders.nextHours(verdict.directive(), moment.now),
                List.of());
    }

    private @Nullable Outlook renewedOutlook(
            Asset asset, Moment moment, Watch.Builder watch, Consumer<SpecificRecord> out) {
        watch.setOutlookVersion(moment.version).setOutlookQuarter(moment.quarter);
        Optional<String> missing = outlooks.missing(asset, moment.quarter);
        if (memory.begins("missing/" + asset.id(), missing.isPresent())) {
            out.accept(Alarms.of(
                    AlarmKind.MISSING_DATA,
                    asset.id(),
                    moment.now,
                    "no forecast of " + missing.orElseThrow() + " for " + Quarters.start(moment.quarter)));
        }
        if (missing.isPresent()) {
            // So that the next trigger tries again.
            watch.setOutlookEndQuarter(NEVER);
            return null;
        }
        Outlook outlook =
                outlooks.of(asset, moment.quarter, estimator.belief(asset), readings.taxEurMwh(asset, moment.quarter));
        watch.setOutlookEndQuarter(moment.quarter + outlook.getPriceEurMwh().size());
        return outlook;
    }
}
