package io.headroom.worker.internal.planning;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.kind.Shortfall;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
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
import io.headroom.worker.internal.pool.PumpStatuses;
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
    final Waiting waiting;

    private final Roster roster;
    private final Policy policy;
    private final Memory memory;
    private final Cache<Object, Solved> cache;
    private final String published;

    AssetPlanner(Roster roster, Policy policy, Asset asset, Memory memory, Cache<Object, Solved> cache) {
        this.roster = roster;
        this.policy = policy;
        this.asset = asset;
        this.memory = memory;
        this.cache = cache;
        waiting = new Waiting(asset.id(), memory);
        published = "published/" + asset.id();
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        waiting.take((Trigger) record);
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        waiting.next().ifPresent(trigger -> {
            if (waiting.hasNewOutlook()) {
                outdate();
            }
            answer(
                    trigger,
                    waiting.outlookAt(trigger.getTime())
                            .flatMap(outlook -> course(trigger, outlook, false, step -> 0, out)),
                    Room.UNLINKED,
                    out);
        });
    }

    /** The published plan no longer holds. */
    void outdate() {
        memory.setMark(published, 0);
    }

    boolean publishesInFull(Trigger trigger) {
        return memory.mark(published, 0) == 0
                || !LADDER_ONLY.containsAll(trigger.getReasons())
                || !trigger.getBidDays().isEmpty()
                || (trigger.getReasons().contains(TriggerReason.ACTIVATION)
                        && trigger.getTime().minus(REPUBLISH_AFTER).toEpochMilli() >= memory.mark(published, 0));
    }

    /**
     * Empty without a state that can be trusted, or if the plan fails its check.
     *
     * @param rollsInFull whether others need all of it, even if it is not published
     * @param extraInflowM3s by step of the outlook: what linked basins now give it beyond what that holds
     */
    Optional<Course> course(
            Trigger trigger,
            Outlook outlook,
            boolean rollsInFull,
            IntToDoubleFunction extraInflowM3s,
            Consumer<SpecificRecord> out) {
        AssetState state = trigger.getState();
        if (state == null || !PumpStatuses.fit(asset.model(), state.getPumps())) {
            return Optional.empty();
        }
        var reach = new Reach(
                rollsInFull || publishesInFull(trigger) ? Integer.MAX_VALUE : ladderSteps(trigger),
                policy.balances() || roster.sharesConnection(asset) ? ladderSteps(trigger) : 0,
                roster.sharesConnection(asset));
        Solved solved = solved(outlook, Solved.pumpsOut(state));
        Course course = solved instanceof Solved.OfKind ofKind
                ? new KindCourse(asset, ofKind, trigger, state, reach)
                : new BasinStart(asset, (Solved.OfBasin) solved, memory)
                        .course(trigger, state, reach, roster.sluicesOf(asset), extraInflowM3s, out);
        Optional<String> fault = course.fault();
        fault.ifPresent(cause -> out.accept(Alarms.of(
                AlarmKind.PLAN_REFUSED, asset.id(), trigger.getTime(), "the plan failed its check: " + cause)));
        return fault.isPresent() ? Optional.empty() : Optional.of(course);
    }

    /** Without a course, the asset leaves its pool. */
    void answer(Trigger trigger, Optional<Course> found, Room room, Consumer<SpecificRecord> out) {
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
        Course course = found.get();
        AssetState state = requireNonNull(trigger.getState());
        List<PlanStep> whole = publishesInFull(trigger) ? publish(trigger, course, out) : List.of();
        Directive directive = trigger.getDirective();
        List<LadderStep> steps = course.ladder(ladderSteps(trigger), room);
        if (directive != null) {
            steps = new Directed(asset, directive, memory)
                    .steps(now, steps, course.trial(), state.getPowerFactor(), out);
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
                course.pumps(),
                steps,
                directive == null || steps.isEmpty() ? null : Directed.words(directive)));
        for (String isoDay : trigger.getBidDays()) {
            LocalDate day = LocalDate.parse(isoDay);
            double damping = roster.pool(asset.poolId()).trading().curveDamping();
            out.accept(new BidCurve(
                    asset.id(),
                    asset.poolId(),
                    day,
                    now,
                    BidCurves.of(course, whole, day, roster.market(), damping, state.getPowerFactor())));
        }
    }

    private int ladderSteps(Trigger trigger) {
        return (int) (roster.market().firstOpenAfrrQuarter(trigger.getTime()) - Quarters.of(trigger.getTime())) + 1;
    }

    private List<PlanStep> publish(Trigger trigger, Course course, Consumer<SpecificRecord> out) {
        Optional<Shortfall> shortfall = course.shortfall();
        var plan = new Plan(
                asset.id(),
                trigger.getSequence(),
                trigger.getTime(),
                course.startLevel(),
                asset.model().pumps().stream().map(Pump::id).toList(),
                course.steps(),
                shortfall
                        .filter(found -> found.key().equals(Shortfall.WATER))
                        .map(Shortfall::amount)
                        .orElse(0.0),
                asset.model().gauge().name(),
                shortfall.map(Shortfall::words).orElse(""));
        out.accept(plan);
        memory.setMark(published, plan.getTime().toEpochMilli());
        if (memory.begins("shortfall/" + asset.id(), shortfall.isPresent())) {
            out.accept(Alarms.of(AlarmKind.SHORTFALL, asset.id(), plan.getTime(), plan.getShortfall()));
        }
        return plan.getSteps();
    }

    private Solved solved(Outlook outlook, Set<String> pumpsOut) {
        Solved solved = cache.getIfPresent(this);
        if (solved == null
                || !solved.pricing().outlook().equals(outlook)
                || !solved.pumpsOut().equals(pumpsOut)) {
            solved = Solved.of(asset, Pricing.of(asset, policy, outlook), pumpsOut);
            cache.put(this, solved);
        }
        return solved;
    }
}
