package io.headroom.worker.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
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
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The dispatch stage's handler for one pool. It commands the members to follow their plans, or to leave them as far as
 * the TSO's setpoint asks.
 */
final class Dispatcher implements Stage.Handler {
    private static final String CLOCK = "acted";
    private static final String DUE = "due";
    private static final String LAST = "last";
    private static final String PULSE = "pulse";
    private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(10);
    private static final Duration MAX_UNSTORED_TIME = Duration.ofSeconds(6);

    /** The TSO's tolerance: delivering less than this share of the setpoint raises an alarm. */
    private static final double MIN_DELIVERED_SHARE = 0.9;

    private final FleetIndex fleet;
    private final Pool pool;
    private final KeyedState state;
    private final Duration solverDeadline;
    private final LaddersAndBids laddersAndBids;
    private final SetpointTracker setpointTracker;
    private final CommandWriter commands;
    private @Nullable Instant firstTickAt;
    private boolean isCaughtUp;

    Dispatcher(FleetIndex fleet, Pool pool, KeyedState state, Duration solverDeadline) {
        this.fleet = fleet;
        this.pool = pool;
        this.state = state;
        this.solverDeadline = solverDeadline;
        laddersAndBids = new LaddersAndBids(fleet, pool.id(), state);
        setpointTracker = new SetpointTracker(pool.id(), fleet.market(), state);
        commands = new CommandWriter(state);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Ladder ladder) {
            if (laddersAndBids.update(ladder)) {
                state.setMark(DUE, 0);
            }
        } else if (record instanceof BidMessage message) {
            laddersAndBids.update(message);
        } else if (record instanceof Activation activation) {
            if (setpointTracker.accept(activation, lastActedAt(), out)) {
                dispatchIfDue(activation.getTime(), out);
            }
        } else {
            onTick((Tick) record, out);
        }
    }

    private void onTick(Tick tick, Consumer<SpecificRecord> out) {
        Instant now = tick.getTime();
        StageClock.Change change = new StageClock(state).advance(tick);
        if (change == StageClock.Change.NONE) {
            return;
        }
        if (change == StageClock.Change.BACK) {
            state.setMark(CLOCK, now.toEpochMilli());
            setpointTracker.redate(now);
            commands.forgetSwitchesAfter(now);
        }
        if (change == StageClock.Change.BACK || (!tick.getReplayed() && hasJustCaughtUp(now))) {
            commands.repeatAll();
            state.setMark(DUE, 0);
        }
        if (state.changes("members", fleet.edition())) {
            commands.releaseAllBut(id -> fleet.isMember(pool.id(), id), now, out);
            state.setMark(DUE, 0);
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
        Baseline last = state.table(Baseline.class).get(LAST);
        if (last != null && Math.abs(now.toEpochMilli() - state.mark(PULSE, 0)) >= HEARTBEAT_INTERVAL.toMillis()) {
            state.setMark(PULSE, now.toEpochMilli());
            out.accept(last);
        }
    }

    private Optional<Instant> lastActedAt() {
        long millis = state.mark(CLOCK, Long.MIN_VALUE);
        return millis == Long.MIN_VALUE ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }

    /**
     * Dispatches if the setpoint has changed or a dispatch is due. Only a tick can set the time back, so a late record
     * cannot undo a newer command.
     */
    private void dispatchIfDue(Instant time, Consumer<SpecificRecord> out) {
        Instant now = lastActedAt().filter(time::isBefore).orElse(time);
        state.setMark(CLOCK, now.toEpochMilli());
        double setpointKw = setpointTracker.inForceKw(now, laddersAndBids, out);
        Baseline last = state.table(Baseline.class).get(LAST);
        if (last == null || last.getSetpointKw() != setpointKw || now.toEpochMilli() >= state.mark(DUE, 0)) {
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
        var powerAllocation = new PowerAllocation(members, laddersAndBids.headroomKw(quarter), solverDeadline);
        List<String> overloaded = powerAllocation.curtail();
        if (state.begins("overloaded", !overloaded.isEmpty())) {
            out.accept(Alarms.of(
                    AlarmKind.GRID_LIMIT,
                    pool.id(),
                    now,
                    "no pump can be stopped to bring these connections within their limit: " + overloaded));
        }
        if (setpointKw != 0) {
            powerAllocation.followSetpoint(setpointKw, pool.reserve().fullPowerS());
        }

        double baselineKw = 0;
        Map<String, Double> sharesKw = new LinkedHashMap<>();
        double sharedKw = 0;
        for (DispatchedAsset dispatchedAsset : members) {
            commands.sendIfChanged(dispatchedAsset, setpointKw, now, out);
            baselineKw += dispatchedAsset.step.getMeanKw() - dispatchedAsset.curtailedKw;
            double shareKw = CommandWriter.shareKw(dispatchedAsset, setpointKw);
            if (shareKw != 0) {
                sharesKw.put(dispatchedAsset.asset.id(), shareKw);
                sharedKw += shareKw;
            }
        }
        boolean isShort = setpointKw != 0 && sharedKw / setpointKw < MIN_DELIVERED_SHARE;
        if (state.begins("short", isShort)) {
            out.accept(Alarms.of(
                    AlarmKind.UNDER_DELIVERY,
                    pool.id(),
                    now,
                    "the pool can give %.0f of the %.0f kW asked".formatted(sharedKw, setpointKw)));
        }
        boolean isSettled = !isShort && members.stream().noneMatch(DispatchedAsset::isHeld);
        state.setMark(
                DUE,
                isSettled
                        ? Quarters.start(quarter + 1).toEpochMilli()
                        : now.plusSeconds(4).toEpochMilli());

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
            state.table(Baseline.class).put(LAST, baseline);
            out.accept(baseline);
        }
    }
}
