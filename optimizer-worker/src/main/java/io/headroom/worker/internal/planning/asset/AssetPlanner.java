package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.Trajectory;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.Directive;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PumpStatus;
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
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Plans one asset for each trigger, and publishes the plan, the flex ladder and the bid curves that come of it. */
public final class AssetPlanner implements Stage.Handler {
    /** After an activation the ladder is renewed at once, but the whole plan is published at most this often. */
    private static final Duration REPUBLISH_AFTER = Duration.ofHours(2);
    /** The reasons that need a new ladder, but leave the published plan good enough. */
    private static final Set<TriggerReason> LADDER_ONLY = EnumSet.of(
            TriggerReason.GATE_CLOSURE,
            TriggerReason.IMBALANCE_PRICE,
            TriggerReason.ACTIVATION,
            TriggerReason.LINKED_BASIN);

    private final FleetIndex fleet;
    private final MarketPolicy policy;
    private final Asset asset;
    private final PendingTrigger pending;
    private final PlanStarts starts;
    private final DirectiveSimulator directives;
    /** The time of the published plan; the epoch if there is none, or if its outlook has been replaced. */
    private final StateValue<Instant> publishedAt;
    /** Set while the published plan has a shortfall. */
    private final StateFlag hasShortfall;

    public AssetPlanner(FleetIndex fleet, MarketPolicy policy, Asset asset, KeyedState state) {
        this.fleet = fleet;
        this.policy = policy;
        this.asset = asset;
        pending = new PendingTrigger(asset.id(), state);
        starts = new PlanStarts(asset, state);
        directives = new DirectiveSimulator(asset, state);
        publishedAt = state.instant("published/" + asset.id(), Instant.EPOCH);
        hasShortfall = state.flag("shortfall/" + asset.id());
    }

    public Asset asset() {
        return asset;
    }

    public PendingTrigger pending() {
        return pending;
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        pending.merge((Trigger) record);
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        pending.poll().ifPresent(trigger -> {
            if (pending.pollNewOutlook()) {
                invalidatePlan();
            }
            publish(
                    trigger,
                    outlookAt(trigger.getTime())
                            .flatMap(outlook -> plan(trigger, outlook, false, PlanMethod.STANDALONE, out)),
                    out);
        });
    }

    /** Call this when the outlook has changed: the next trigger then solves anew and publishes a whole plan. */
    public void invalidatePlan() {
        publishedAt.set(Instant.EPOCH);
        CachedValueFunction.CACHE.invalidate(this);
    }

    /** Whether the trigger calls for a whole plan, rather than only a new ladder. */
    public boolean needsWholePlan(Trigger trigger) {
        return publishedAt.get().equals(Instant.EPOCH)
                || !LADDER_ONLY.containsAll(trigger.getReasons())
                || !trigger.getBidDays().isEmpty()
                || (trigger.getReasons().contains(TriggerReason.ACTIVATION)
                        && !trigger.getTime().minus(REPUBLISH_AFTER).isBefore(publishedAt.get()));
    }

    /**
     * Makes and checks the plan for a trigger. It is empty if the trigger has no state that can be trusted, or if the
     * plan fails its check.
     *
     * @param rollsWholeHorizon whether the caller needs every step, even if only a ladder is published
     */
    public Optional<AssetPlan> plan(
            Trigger trigger,
            Outlook outlook,
            boolean rollsWholeHorizon,
            PlanMethod method,
            Consumer<SpecificRecord> out) {
        AssetState state = trigger.getState();
        if (state == null || !ActuatorStatuses.matchPlant(asset.model(), state.getPumps())) {
            return Optional.empty();
        }
        CachedValueFunction solved = solve(outlook, unavailableActuators(state), method);
        PlanStart start = starts.of(
                trigger,
                state,
                solved,
                rollsWholeHorizon || needsWholePlan(trigger) ? Integer.MAX_VALUE : ladderSteps(trigger),
                policy.joinsBalancing() || fleet.sharesConnection(asset) ? ladderSteps(trigger) : 0,
                out);
        Trajectory trajectory = method.rollOut(solved.valueFunction(), start);
        var plan = new AssetPlan(
                asset,
                fleet.sluicesOf(asset),
                state,
                solved.priced(),
                solved.horizon(),
                start,
                trajectory,
                trajectory.steps());
        starts.rememberLineup(trigger, state, plan.steps().get(0).action().modes());
        Optional<String> fault = plan.fault();
        fault.ifPresent(cause -> out.accept(Alarms.of(
                AlarmKind.PLAN_REFUSED, asset.id(), trigger.getTime(), "the plan failed its check: " + cause)));
        return fault.isPresent() ? Optional.empty() : Optional.of(plan);
    }

    /**
     * Sends what the trigger asks for. Without a plan it sends an empty ladder, which takes the asset out of its pool.
     */
    public void publish(Trigger trigger, Optional<AssetPlan> found, Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();
        if (found.isEmpty()) {
            out.accept(ladder(trigger, now, List.of(), List.of()));
            return;
        }
        AssetPlan plan = found.get();
        if (needsWholePlan(trigger)) {
            publishWholePlan(plan.toRecord(trigger), out);
        }
        List<LadderStep> steps = LadderSteps.of(plan, ladderSteps(trigger), fleet.sharesConnection(asset));
        if (trigger.getDirective() != null) {
            steps = directives.directedSteps(trigger.getDirective(), plan, steps, out);
        }
        if (trigger.getOffPlan() && asset.model().isSlowToSwitch()) {
            steps = LadderSteps.withRungsOnlyWhereBacking(steps, trigger.getNear());
        }
        out.accept(ladder(trigger, plan.state().getTime(), plan.actuatorStatuses(), steps));
        for (String isoDay : trigger.getBidDays()) {
            LocalDate day = LocalDate.parse(isoDay);
            double damping = fleet.pool(asset.poolId()).trading().curveDamping();
            out.accept(new BidCurve(
                    asset.id(), asset.poolId(), day, now, BidCurves.of(plan, day, fleet.market(), damping)));
        }
    }

    /** The ids of the actuators that may not run. */
    public static Set<String> unavailableActuators(AssetState state) {
        return state.getPumps().stream()
                .filter(status -> !status.getAvailable())
                .map(PumpStatus::getId)
                .collect(Collectors.toSet());
    }

    private void publishWholePlan(Plan plan, Consumer<SpecificRecord> out) {
        out.accept(plan);
        publishedAt.set(plan.getTime());
        if (hasShortfall.updateAndDetectRise(!plan.getShortfall().isEmpty())) {
            out.accept(Alarms.of(AlarmKind.SHORTFALL, asset.id(), plan.getTime(), plan.getShortfall()));
        }
    }

    private Ladder ladder(Trigger trigger, Instant readAt, List<PumpStatus> actuators, List<LadderStep> steps) {
        Directive directive = trigger.getDirective();
        return new Ladder(
                asset.id(),
                asset.poolId(),
                trigger.getSequence(),
                trigger.getTime(),
                trigger.getMode(),
                readAt,
                actuators,
                steps,
                directive == null || steps.isEmpty() ? null : DirectiveSimulator.describe(directive));
    }

    /** A ladder reaches from the running quarter-hour to the first that is still open for aFRR bids. */
    private int ladderSteps(Trigger trigger) {
        return (int) (fleet.market().firstOpenAfrrQuarter(trigger.getTime()) - Quarters.of(trigger.getTime())) + 1;
    }

    /** The cached value function holds the latest outlook, which saves decoding the stored one for every trigger. */
    private Optional<Outlook> outlookAt(Instant time) {
        CachedValueFunction cached = CachedValueFunction.CACHE.getIfPresent(this);
        return cached == null
                ? pending.outlookAt(time)
                : Optional.of(cached.priced().outlook()).filter(outlook -> PendingTrigger.covers(outlook, time));
    }

    private CachedValueFunction solve(Outlook outlook, Set<String> unavailable, PlanMethod method) {
        CachedValueFunction cached = CachedValueFunction.CACHE.getIfPresent(this);
        if (cached == null || !cached.isFor(outlook, unavailable)) {
            var priced = new PricedOutlook(asset, policy, outlook);
            Horizon horizon = priced.horizon(unavailable);
            cached = new CachedValueFunction(priced, horizon, method.solve(asset.model(), horizon));
            CachedValueFunction.CACHE.put(this, cached);
        }
        return cached;
    }
}
