package io.headroom.worker.internal.planning;

import com.github.benmanes.caffeine.cache.Cache;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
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
import io.headroom.schemas.internal.stage.Alarms;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Stage;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Plans one asset. */
final class AssetPlanner implements Stage.Handler {
    private static final String ONLY = "only";
    private static final double OUTER_PLAY_M = 0.6;
    private static final String PUBLISHED = "published";
    private static final String LAST_SEQUENCE = "sequence";

    /** After an activation the ladder takes up the rebound at once; the whole plan follows at most this often. */
    private static final Duration REPUBLISH_AFTER = Duration.ofHours(2);

    /** These need a fresh ladder but leave the published plan good enough. */
    private static final Set<TriggerReason> LADDER_ONLY =
            EnumSet.of(TriggerReason.GATE_CLOSURE, TriggerReason.IMBALANCE_PRICE, TriggerReason.ACTIVATION);

    private final Roster roster;
    private final Policy policy;
    private final Asset asset;
    private final Memory memory;
    private final Cache<Object, Solved> cache;

    AssetPlanner(Roster roster, Policy policy, Asset asset, Memory memory, Cache<Object, Solved> cache) {
        this.roster = roster;
        this.policy = policy;
        this.asset = asset;
        this.memory = memory;
        this.cache = cache;
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        var trigger = (Trigger) record;
        boolean isNew = trigger.getSequence() > memory.mark(LAST_SEQUENCE, Long.MIN_VALUE);
        Outlook held = memory.table(Outlook.class).get(ONLY);
        Outlook outlook = trigger.getOutlook();
        // After a restore the detector may send a newer outlook under a sequence that was already seen.
        if (outlook != null && (isNew || held == null || outlook.getStart().isAfter(held.getStart()))) {
            memory.table(Outlook.class).put(ONLY, outlook);
            memory.setMark(PUBLISHED, 0);
        }
        if (!isNew) {
            return;
        }
        memory.setMark(LAST_SEQUENCE, trigger.getSequence());
        Trigger waiting = Objects.requireNonNullElse(memory.table(Trigger.class).get(ONLY), trigger);
        memory.table(Trigger.class)
                .put(
                        ONLY,
                        new Trigger(
                                trigger.getId(),
                                trigger.getAssetId(),
                                trigger.getSequence(),
                                trigger.getTime(),
                                union(waiting.getReasons(), trigger.getReasons()),
                                trigger.getState(),
                                trigger.getMode(),
                                trigger.getOffPlan(),
                                null,
                                trigger.getNear(),
                                union(waiting.getBidDays(), trigger.getBidDays()),
                                trigger.getDirective()));
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        Trigger trigger = memory.table(Trigger.class).get(ONLY);
        if (trigger == null) {
            return;
        }
        memory.table(Trigger.class).remove(ONLY);
        Outlook outlook = memory.table(Outlook.class).get(ONLY);
        long step = outlook == null ? -1 : Quarters.of(trigger.getTime()) - Quarters.of(outlook.getStart());
        if (trigger.getState() == null
                || outlook == null
                || step < 0
                || step >= outlook.getInflowM3s().size()) {
            out.accept(leavesPool(trigger));
        } else {
            plan(trigger, trigger.getState(), solved(outlook, trigger.getState()), out);
        }
    }

    private void plan(Trigger trigger, AssetState state, Solved solved, Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();

        Basin basin = solved.problem().basin();
        Lineup baseline = memory.table(Lineup.class).get(ONLY);
        List<PumpStatus> pumps = trigger.getOffPlan() && baseline != null ? baseline.getPumps() : state.getPumps();
        Weather weather = weatherNow(solved.problem(), state, now, out);
        var start = new ForwardPass.Start(
                now,
                new BasinState(
                        levelNowM(basin, weather, state, now),
                        PumpStatuses.states(basin, pumps, now),
                        state.getGateOpen()),
                weather);

        boolean sharesConnection = roster.sharesConnection(asset);
        int ladderSteps = (int) (roster.market().firstOpenAfrrQuarter(now) - Quarters.of(now)) + 1;
        boolean inFull = memory.mark(PUBLISHED, 0) == 0
                || !LADDER_ONLY.containsAll(trigger.getReasons())
                || (trigger.getReasons().contains(TriggerReason.ACTIVATION)
                        && now.minus(REPUBLISH_AFTER).toEpochMilli() >= memory.mark(PUBLISHED, 0));
        List<PlannedStep> plan = ForwardPass.plan(
                solved.value(),
                start,
                solved.tariffsWith(trigger.getNear()),
                inFull ? Integer.MAX_VALUE : ladderSteps,
                policy.balances() || sharesConnection ? ladderSteps : 0);

        Optional<String> fault = Plans.firstFault(solved.problem(), plan);
        if (fault.isPresent()) {
            out.accept(Alarms.of(AlarmKind.PLAN_REFUSED, asset.id(), now, "the plan failed its check: " + fault.get()));
            out.accept(leavesPool(trigger));
            return;
        }
        Step first = plan.get(0).step();
        memory.table(Lineup.class).put(ONLY, new Lineup(now, PumpStatuses.switched(basin, pumps, first.modes(), now)));
        if (inFull) {
            publish(Plans.record(solved, trigger, plan), out);
        }
        List<PlannedStep> near = plan.subList(0, Math.min(ladderSteps, plan.size()));
        Directive directive = trigger.getDirective();
        List<LadderStep> steps = directive == null
                ? Ladders.steps(solved, near, state.getPowerFactor(), sharesConnection)
                : new Directed(asset, directive, solved, memory).steps(near, state.getPowerFactor(), out);
        if (trigger.getOffPlan() && basin.isSlowToSwitch()) {
            steps = Ladders.onlyWhereBacking(steps, trigger.getNear());
        }
        out.accept(new Ladder(
                asset.id(),
                asset.poolId(),
                trigger.getSequence(),
                now,
                trigger.getMode(),
                state.getTime(),
                asRated(basin, state.getPumps(), plan.get(0)),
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
                    BidCurves.of(solved, plan, day, roster.market(), damping, state.getPowerFactor())));
        }
    }

    private void publish(Plan plan, Consumer<SpecificRecord> out) {
        out.accept(plan);
        memory.setMark(PUBLISHED, plan.getTime().toEpochMilli());
        if (memory.begins("shortfall", plan.getShortfallM3() > 0)) {
            out.accept(Alarms.of(
                    AlarmKind.SHORTFALL,
                    asset.id(),
                    plan.getTime(),
                    String.format(
                            Locale.ROOT,
                            "inflow will pass capacity: up to %,.0f m3 above the band",
                            plan.getShortfallM3())));
        }
    }

    private Solved solved(Outlook outlook, AssetState state) {
        Set<String> pumpsOut = state.getPumps().stream()
                .filter(pump -> !pump.getAvailable())
                .map(PumpStatus::getId)
                .collect(Collectors.toSet());
        Solved solved = cache.getIfPresent(this);
        if (solved == null
                || !solved.outlook().equals(outlook)
                || !solved.pumpsOut().equals(pumpsOut)) {
            Objective objective = policy.strategy() == Strategy.LEAST_ENERGY
                    ? Objective.ENERGY
                    : asset.planning().objective();
            solved = Solved.of(asset, objective, outlook, pumpsOut);
            cache.put(this, solved);
        }
        return solved;
    }

    /** A sea gauge that has failed could otherwise put every pump out of its head range, and shut the gate. */
    private Weather weatherNow(Problem problem, AssetState state, Instant now, Consumer<SpecificRecord> out) {
        Weather expected = problem.weather().get(problem.stepOf(now));
        Double outerM = Quarters.of(state.getTime()) == Quarters.of(now) ? state.getOuterLevelM() : null;
        boolean isFarOff = outerM != null && Math.abs(outerM - expected.outerLevelM()) > OUTER_PLAY_M;
        if (memory.begins("outer level", isFarOff)) {
            out.accept(Alarms.of(
                    AlarmKind.BAD_READING,
                    asset.id(),
                    now,
                    String.format(
                            Locale.ROOT,
                            "the outer level reads %.2f m; plans use the forecast of %.2f m",
                            outerM,
                            expected.outerLevelM())));
        }
        return outerM == null || isFarOff ? expected : new Weather(expected.inflowM3s(), outerM, expected.windSetUpM());
    }

    /** The reading, carried forward to now on the pumps that it found running. */
    private static double levelNowM(Basin basin, Weather weather, AssetState state, Instant now) {
        double ageS = Quarters.secondsBetween(state.getTime(), now);
        if (ageS <= 0 || state.getGateOpen()) {
            return state.getLevelM();
        }

        double netM3s = weather.inflowM3s();
        for (int i = 0; i < basin.pumps().size(); i++) {
            Pump pump = basin.pumps().get(i);
            int mode = PumpStatuses.mode(pump, state.getPumps().get(i).getMode());
            netM3s -= mode == Pump.OFF ? 0 : pump.modes().get(mode).flowM3s(basin.headM(state.getLevelM(), weather));
        }
        return basin.levelAfterM(state.getLevelM(), netM3s, ageS);
    }

    /** Marks the pumps that a rating stops, so that the dispatcher does not hold them to their run time. */
    private static List<PumpStatus> asRated(Basin basin, List<PumpStatus> read, PlannedStep first) {
        Step step = first.step();
        double headM = basin.headM(first.from().levelM(), step.weather());
        List<PumpStatus> rated = new ArrayList<>(read);
        for (int i = 0; i < rated.size(); i++) {
            Pump pump = basin.pumps().get(i);
            if (headM < pump.minHeadM() || headM > pump.maxHeadM() || pump.isOutDuring(step.start(), step.end())) {
                rated.set(
                        i,
                        new PumpStatus(
                                pump.id(), read.get(i).getMode(), read.get(i).getSince(), false));
            }
        }
        return rated;
    }

    private Ladder leavesPool(Trigger trigger) {
        return new Ladder(
                asset.id(),
                asset.poolId(),
                trigger.getSequence(),
                trigger.getTime(),
                trigger.getMode(),
                trigger.getTime(),
                List.of(),
                List.of(),
                null);
    }

    private static <T> List<T> union(List<T> older, List<T> newer) {
        return older.equals(newer)
                ? newer
                : Stream.concat(older.stream(), newer.stream()).distinct().toList();
    }
}
