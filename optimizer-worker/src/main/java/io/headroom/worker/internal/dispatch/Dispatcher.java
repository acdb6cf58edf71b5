package io.headroom.worker.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The dispatch stage's handler for one pool. It commands the members to follow their plans, or to leave them as far as
 * the TSO's setpoint asks.
 */
final class Dispatcher implements Stage.Handler {
    /** The id of the only row in the table of baselines. */
    private static final String LAST = "last";

    private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(10);

    /** A dispatcher that is killed may have sent commands for this long without storing them. */
    private static final Duration MAX_UNSTORED_TIME = Duration.ofSeconds(6);

    /** While the pool is short of its setpoint, or a member is kept from its plan, it is dispatched this often. */
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(4);

    /** The TSO's tolerance: delivering less than this share of the setpoint raises an alarm. */
    private static final double MIN_DELIVERED_SHARE = 0.9;

    private final FleetIndex fleet;
    private final Pool pool;

    private final Duration solverDeadline;
    private final LaddersAndBids laddersAndBids;
    private final SetpointTracker setpoints;
    private final CommandWriter commands;
    private final StageClock clock;
    private final StateTable<Baseline> baselines;

    /** The time of the latest tick or setpoint that was acted on. It is not set until the first tick. */
    private final StateValue<Instant> lastActedAt;

    /** When the pool must be dispatched again even if the setpoint is unchanged. The epoch means at once. */
    private final StateValue<Instant> dueAt;

    /** When the baseline was last repeated. */
    private final StateValue<Instant> lastHeartbeatAt;

    /** The edition of the fleet at the last tick. When it changes, the assets that have left the pool are released. */
    private final StateValue<Long> fleetEdition;

    /** Set while a shared connection cannot be brought within its limit. */
    private final StateFlag overloaded;

    /** Set while the pool delivers less than the TSO tolerates. */
    private final StateFlag underDelivering;

    // These two fields are deliberately not stored: losing them is how the dispatcher notices that it was restarted.
    private @Nullable Instant firstTickAt;
    private boolean isCaughtUp;

    Dispatcher(FleetIndex fleet, Pool pool, KeyedState state, Duration solverDeadline) {
        this.fleet = fleet;
        this.pool = pool;

        this.solverDeadline = solverDeadline;
        laddersAndBids = new LaddersAndBids(fleet, pool.id(), state);
        setpoints = new SetpointTracker(pool.id(), fleet.market(), state);
        commands = new CommandWriter(state);
        clock = new StageClock(state);
        baselines = state.table(Baseline.class);
        lastActedAt = state.instant("acted", Instant.EPOCH);
        dueAt = state.instant("due", Instant.EPOCH);
        lastHeartbeatAt = state.instant("pulse", Instant.EPOCH);
        fleetEdition = state.number("members", 0);
        overloaded = state.flag("overloaded");
        underDelivering = state.flag("short");
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Ladder ladder) {
            if (laddersAndBids.update(ladder)) {
                dueAt.set(Instant.EPOCH);
            }
        } else if (record instanceof BidMessage message) {
            laddersAndBids.update(message);
        } else if (record instanceof Activation activation) {
            if (setpoints.accept(activation, lastActedAt.find(), out)) {
                dispatchIfDue(activation.getTime(), out);
            }
        } else {
            onTick((Tick) record, out);
        }
    }

    private void onTick(Tick tick, Consumer<SpecificRecord> out) {
        Instant now = tick.getTime();
        StageClock.Change change = clock.advance(tick);
        if (change == StageClock.Change.NONE) {
            return;
        }
        if (change == StageClock.Change.BACK) {
            lastActedAt.set(now);
            setpoints.redate(now);
            commands.forgetSwitchesAfter(now);
        }
        if (change == StageClock.Change.BACK || (!tick.getReplayed() && hasJustCaughtUp(now))) {
            commands.repeatAll();
            dueAt.set(Instant.EPOCH);
        }
        if (fleetEdition.setIfChanged(fleet.edition())) {
            commands.releaseAllBut(id -> fleet.isMember(pool.id(), id), now, out);
            dueAt.set(Instant.EPOCH);
        }
        dispatchIfDue(now, out);
        if (!tick.getReplayed()) {
            sendHeartbeat(now, out);
        }
    }

    /**
     * Returns true once after each start, when the ticks have passed the time in which a killed dispatcher may have
     * sent commands without storing them.
     */
    private boolean hasJustCaughtUp(Instant now) {
        firstTickAt = firstTickAt == null ? now : firstTickAt;
        boolean wasCaughtUp = isCaughtUp;
        isCaughtUp |= Duration.between(firstTickAt, now).abs().compareTo(MAX_UNSTORED_TIME) >= 0;
        return isCaughtUp && !wasCaughtUp;
    }

    /** Repeats the last baseline, so that bridges can tell a dispatcher with nothing new to say from a dead one. */
    private void sendHeartbeat(Instant now, Consumer<SpecificRecord> out) {
        Baseline last = baselines.get(LAST);
        if (last != null && Duration.between(lastHeartbeatAt.get(), now).abs().compareTo(HEARTBEAT_INTERVAL) >= 0) {
            lastHeartbeatAt.set(now);
            out.accept(last);
        }
    }

    /**
     * Dispatches if the setpoint has changed or a dispatch is due. Only a tick can set the time back, so a late record
     * cannot undo a newer command.
     */
    private void dispatchIfDue(Instant time, Consumer<SpecificRecord> out) {
        Instant now = lastActedAt.find().filter(time::isBefore).orElse(time);
        lastActedAt.set(now);
        double setpointKw = setpoints.inForceKw(now, laddersAndBids, out);
        Baseline last = baselines.get(LAST);
        if (last == null || last.getSetpointKw() != setpointKw || !now.isBefore(dueAt.get())) {
            dispatch(now, setpointKw, last, out);
        }
    }

    private void dispatch(Instant now, double setpointKw, @Nullable Baseline last, Consumer<SpecificRecord> out) {
        long quarter = Quarters.of(now);
        List<DispatchedAsset> members = new ArrayList<>();
        List<String> absent = new ArrayList<>();
        for (Asset asset : laddersAndBids.members()) {
            LadderStep step = laddersAndBids.step(asset, quarter);
            if (step == null) {
                absent.add(asset.id());
                commands.release(asset.id(), now, out);
            } else {
                boolean owesUpward = asset.model().isSlowToSwitch()
                        && LongStream.rangeClosed(
                                        quarter, quarter + asset.model().longestMinRunQuarters())
                                .anyMatch(coming -> AfrrOffer.totalKw(laddersAndBids.offers(coming), 1) > 0);
                members.add(
                        commands.prepare(asset, requireNonNull(laddersAndBids.ladder(asset)), step, owesUpward, now));
            }
        }
        var allocation = new PowerAllocation(members, laddersAndBids.headroomKw(quarter), solverDeadline);
        List<String> overloadedIds = allocation.curtail();
        if (overloaded.updateAndDetectRise(!overloadedIds.isEmpty())) {
            out.accept(Alarms.of(
                    AlarmKind.GRID_LIMIT,
                    pool.id(),
                    now,
                    "these grid connections are over their limit, and nothing more behind them can be switched off: "
                            + String.join(", ", overloadedIds)));
        }
        if (setpointKw != 0) {
            allocation.followSetpoint(setpointKw, pool.reserve().fullPowerS());
        }

        double baselineKw = 0;
        Map<String, Double> sharesKw = new LinkedHashMap<>();
        double deliveredKw = 0;
        for (DispatchedAsset member : members) {
            commands.sendIfChanged(member, setpointKw, now, out);
            baselineKw += member.step.getMeanKw() - member.curtailedKw;
            double shareKw = CommandWriter.shareKw(member, setpointKw);
            if (shareKw != 0) {
                sharesKw.put(member.asset.id(), shareKw);
                deliveredKw += shareKw;
            }
        }
        boolean isShort = setpointKw != 0 && deliveredKw / setpointKw < MIN_DELIVERED_SHARE;
        if (underDelivering.updateAndDetectRise(isShort)) {
            out.accept(Alarms.of(
                    AlarmKind.UNDER_DELIVERY,
                    pool.id(),
                    now,
                    "the pool can deliver only %.0f kW of the setpoint of %.0f kW".formatted(deliveredKw, setpointKw)));
        }
        boolean isSteady = !isShort && members.stream().noneMatch(DispatchedAsset::isHeld);
        dueAt.set(isSteady ? Quarters.start(quarter + 1) : now.plus(RETRY_INTERVAL));

        if (last == null
                || last.getBaselineKw() != baselineKw
                || last.getSetpointKw() != setpointKw
                || !last.getSharesKw().equals(sharesKw)
                || !last.getAbsent().equals(absent)
                || Quarters.of(last.getTime()) != quarter) {
            long sequence = Math.max(now.toEpochMilli(), last == null ? 0 : last.getSequence() + 1);
            Double bidEurMwh =
                    setpointKw == 0 ? null : SetpointTracker.marginalEurMwh(laddersAndBids.offers(quarter), setpointKw);
            var baseline = new Baseline(pool.id(), now, sequence, baselineKw, setpointKw, bidEurMwh, sharesKw, absent);
            baselines.put(LAST, baseline);
            out.accept(baseline);
        }
    }
}
