package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.plant.Actuator;
import io.headroom.plant.Shortfall;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.Directive;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/** Plans one asset, and publishes what comes of it. */
final class AssetPlanner implements Stage.Handler {
    /** After an activation the ladder takes up the rebound at once; the whole plan follows at most this often. */
    private static final Duration REPUBLISH_AFTER = Duration.ofHours(2);
    /** These need a fresh ladder but leave the published plan good enough. */
    private static final Set<TriggerReason> LADDER_ONLY = EnumSet.of(
            TriggerReason.GATE_CLOSURE,
            TriggerReason.IMBALANCE_PRICE,
            TriggerReason.ACTIVATION,
            TriggerReason.LINKED_BASIN);

    final Asset asset;
    final PendingTrigger pendingTrigger;

    private final FleetIndex fleet;
    private final MarketPolicy marketPolicy;
    private final KeyedState state;
    private final Cache<Object, CachedValueFunction> cache;
    private final String published;

    AssetPlanner(
            FleetIndex fleet,
            MarketPolicy marketPolicy,
            Asset asset,
            KeyedState state,
            Cache<Object, CachedValueFunction> cache) {
        this.fleet = fleet;
        this.marketPolicy = marketPolicy;
        this.asset = asset;
        this.state = state;
        this.cache = cache;
        pendingTrigger = new PendingTrigger(asset.id(), state);
        published = "published/" + asset.id();
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        pendingTrigger.take((Trigger) record);
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        pendingTrigger.next().ifPresent(trigger -> {
            if (pendingTrigger.hasNewOutlook()) {
                outdate();
            }
            answer(
                    trigger,
                    pendingTrigger
                            .outlookAt(trigger.getTime())
                            .flatMap(outlook -> course(trigger, outlook, false, step -> 0, out)),
                    FlexVolumeLimit.UNLINKED,
                    out);
        });
    }

    /** The published plan no longer holds. */
    void outdate() {
        state.setMark(published, 0);
    }

    boolean publishesInFull(Trigger trigger) {
        return state.mark(published, 0) == 0
                || !LADDER_ONLY.containsAll(trigger.getReasons())
                || !trigger.getBidDays().isEmpty()
                || (trigger.getReasons().contains(TriggerReason.ACTIVATION)
                        && trigger.getTime().minus(REPUBLISH_AFTER).toEpochMilli() >= state.mark(published, 0));
    }

    /**
     * Empty without a state that can be trusted, or if the plan fails its check.
     *
     * @param rollsInFull whether others need all of it, even if it is not published
     * @param extraInflowM3s by step of the outlook: what linked basins now give it beyond what that holds
     */
    Optional<AssetPlan> course(
            Trigger trigger,
            Outlook outlook,
            boolean rollsInFull,
            IntToDoubleFunction extraInflowM3s,
            Consumer<SpecificRecord> out) {
        AssetState state = trigger.getState();
        if (state == null || !ActuatorStatuses.matchPlant(asset.model(), state.getPumps())) {
            return Optional.empty();
        }
        var reach = new Reach(
                rollsInFull || publishesInFull(trigger) ? Integer.MAX_VALUE : ladderSteps(trigger),
                marketPolicy.joinsBalancing() || fleet.sharesConnection(asset) ? ladderSteps(trigger) : 0,
                fleet.sharesConnection(asset));
        CachedValueFunction cachedValueFunction = solved(outlook, CachedValueFunction.pumpsOut(state));
        AssetPlan assetPlan = cachedValueFunction instanceof CachedValueFunction.OfKind ofKind
                ? new KindCourse(asset, ofKind, trigger, state, reach)
                : new BasinStart(asset, (CachedValueFunction.OfBasin) cachedValueFunction, this.state)
                        .course(trigger, state, reach, fleet.sluicesOf(asset), extraInflowM3s, out);
        Optional<String> fault = assetPlan.fault();
        fault.ifPresent(cause -> out.accept(Alarms.of(
                AlarmKind.PLAN_REFUSED, asset.id(), trigger.getTime(), "the plan failed its check: " + cause)));
        return fault.isPresent() ? Optional.empty() : Optional.of(assetPlan);
    }

    /** Without a course, the asset leaves its pool. */
    void answer(
            Trigger trigger, Optional<AssetPlan> found, FlexVolumeLimit flexVolumeLimit, Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();
        if (found.isEmpty()) {
            out.accept(new Ladder(
                    asset.id(),
                    asset.poolId(),
                    trigger.getSequence(),
                    now,
                    trigger.getMode(),
                    now,
                    List.of(),
                    List.of(),
                    null));
            return;
        }
        AssetPlan assetPlan = found.get();
        AssetState state = requireNonNull(trigger.getState());
        List<PlanStep> whole = publishesInFull(trigger) ? publish(trigger, assetPlan, out) : List.of();
        Directive directive = trigger.getDirective();
        List<LadderStep> steps = assetPlan.ladder(ladderSteps(trigger), flexVolumeLimit);
        if (directive != null) {
            steps = new DirectiveSimulator(asset, directive, this.state)
                    .steps(now, steps, assetPlan.trial(), state.getPowerFactor(), out);
        }
        if (trigger.getOffPlan() && asset.model().isSlowToSwitch()) {
            steps = Ladders.onlyWhereBacking(steps, trigger.getNear());
        }
        out.accept(new Ladder(
                asset.id(),
                asset.poolId(),
                trigger.getSequence(),
                now,
                trigger.getMode(),
                state.getTime(),
                assetPlan.pumps(),
                steps,
                directive == null || steps.isEmpty() ? null : DirectiveSimulator.words(directive)));
        for (String isoDay : trigger.getBidDays()) {
            LocalDate day = LocalDate.parse(isoDay);
            double damping = fleet.pool(asset.poolId()).trading().curveDamping();
            out.accept(new BidCurve(
                    asset.id(),
                    asset.poolId(),
                    day,
                    now,
                    BidCurves.of(assetPlan, whole, day, fleet.market(), damping, state.getPowerFactor())));
        }
    }

    private int ladderSteps(Trigger trigger) {
        return (int) (fleet.market().firstOpenAfrrQuarter(trigger.getTime()) - Quarters.of(trigger.getTime())) + 1;
    }

    private List<PlanStep> publish(Trigger trigger, AssetPlan assetPlan, Consumer<SpecificRecord> out) {
        Optional<Shortfall> shortfall = assetPlan.shortfall();
        var plan = new Plan(
                asset.id(),
                trigger.getSequence(),
                trigger.getTime(),
                assetPlan.startLevel(),
                asset.model().actuators().stream().map(Actuator::id).toList(),
                assetPlan.steps(),
                shortfall
                        .filter(found -> found.key().equals(Shortfall.WATER))
                        .map(Shortfall::amount)
                        .orElse(0.0),
                asset.model().gauge().name(),
                shortfall.map(Shortfall::description).orElse(""));
        out.accept(plan);
        state.setMark(published, plan.getTime().toEpochMilli());
        if (state.begins("shortfall/" + asset.id(), shortfall.isPresent())) {
            out.accept(Alarms.of(AlarmKind.SHORTFALL, asset.id(), plan.getTime(), plan.getShortfall()));
        }
        return plan.getSteps();
    }

    private CachedValueFunction solved(Outlook outlook, Set<String> pumpsOut) {
        CachedValueFunction cachedValueFunction = cache.getIfPresent(this);
        if (cachedValueFunction == null
                || !cachedValueFunction.outlookTariffs().outlook().equals(outlook)
                || !cachedValueFunction.pumpsOut().equals(pumpsOut)) {
            cachedValueFunction =
                    CachedValueFunction.of(asset, OutlookTariffs.of(asset, marketPolicy, outlook), pumpsOut);
            cache.put(this, cachedValueFunction);
        }
        return cachedValueFunction;
    }
}
