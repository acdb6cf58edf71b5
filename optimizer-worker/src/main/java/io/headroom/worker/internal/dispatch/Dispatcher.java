package io.headroom.worker.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.Offer;
import io.headroom.worker.internal.pool.PoolBook;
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
    private static final Duration PULSE_EVERY = Duration.ofSeconds(10);
    private static final Duration UNSTORED_FOR = Duration.ofSeconds(6);

    /** The TSO's tolerance: delivering less than this share of the setpoint raises an alarm. */
    private static final double ALARM_SHARE = 0.9;

    private final Roster roster;
    private final Pool pool;
    private final Memory memory;
    private final Duration solverDeadline;
    private final PoolBook book;
    private final Setpoints setpoints;
    private final Commander commander;
    private @Nullable Instant firstTickAt;
    private boolean isCaughtUp;

    Dispatcher(Roster roster, Pool pool, Memory memory, Duration solverDeadline) {
        this.roster = roster;
        this.pool = pool;
        this.memory = memory;
        this.solverDeadline = solverDeadline;
        book = new PoolBook(roster, pool.id(), memory);
        setpoints = new Setpoints(pool.id(), roster.market(), memory);
        commander = new Commander(memory);
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Ladder ladder) {
            if (book.take(ladder)) {
                memory.setMark(DUE, 0);
            }
        } else if (record instanceof BidMessage message) {
            book.take(message);
        } else if (record instanceof Activation activation) {
            if (setpoints.take(activation, clock(), out)) {
                dispatchAt(activation.getTime(), out);
            }
        } else {
            tick((Tick) record, out);
        }
    }

    private void tick(Tick tick, Consumer<SpecificRecord> out) {
        Instant now = tick.getTime();
        StageClock.Move move = new StageClock(memory).take(tick);
        if (move == StageClock.Move.NONE) {
            return;
        }
        if (move == StageClock.Move.BACK) {
            memory.setMark(CLOCK, now.toEpochMilli());
            setpoints.redate(now);
            commander.forgetSwitchesAfter(now);
        }
        if (move == StageClock.Move.BACK || (!tick.getReplayed() && hasJustCaughtUp(now))) {
            commander.repeatAll();
            memory.setMark(DUE, 0);
        }
        if (memory.changes("members", roster.edition())) {
            commander.releaseAllBut(id -> roster.isMember(pool.id(), id), now, out);
            memory.setMark(DUE, 0);
        }
        dispatchAt(now, out);
        if (!tick.getReplayed()) {
            pulse(now, out);
        }
    }

    /**
     * Returns true once after each start, when the ticks have passed the time in which a killed dispatcher may have
     * sent commands without storing them.
     */
    private boolean hasJustCaughtUp(Instant now) {
        firstTickAt = firstTickAt == null ? now : firstTickAt;
        boolean wasCaughtUp = isCaughtUp;
        isCaughtUp |= Duration.between(firstTickAt, now).abs().compareTo(UNSTORED_FOR) >= 0;
        return isCaughtUp && !wasCaughtUp;
    }

    /** Repeats the last baseline, so that bridges can tell a dispatcher with nothing new to say from a dead one. */
    private void pulse(Instant now, Consumer<SpecificRecord> out) {
        Baseline last = memory.table(Baseline.class).get(LAST);
        if (last != null && Math.abs(now.toEpochMilli() - memory.mark(PULSE, 0)) >= PULSE_EVERY.toMillis()) {
            memory.setMark(PULSE, now.toEpochMilli());
            out.accept(last);
        }
    }

    private Optional<Instant> clock() {
        long millis = memory.mark(CLOCK, Long.MIN_VALUE);
        return millis == Long.MIN_VALUE ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }

    /**
     * Dispatches if the setpoint has changed or a dispatch is due. Only a tick can set the time back, so a late record
     * cannot undo a newer command.
     */
    private void dispatchAt(Instant time, Consumer<SpecificRecord> out) {
        Instant now = clock().filter(time::isBefore).orElse(time);
        memory.setMark(CLOCK, now.toEpochMilli());
        double setpointKw = setpoints.inForceKw(now, book, out);
        Baseline last = memory.table(Baseline.class).get(LAST);
        if (last == null || last.getSetpointKw() != setpointKw || now.toEpochMilli() >= memory.mark(DUE, 0)) {
            dispatch(now, setpointKw, last, out);
        }
    }

    private void dispatch(Instant now, double setpointKw, @Nullable Baseline last, Consumer<SpecificRecord> out) {
        long quarter = Quarters.of(now);
        List<Member> members = new ArrayList<>();
        List<String> absent = new ArrayList<>();
        for (Asset asset : book.members()) {
            LadderStep step = book.step(asset, quarter);
            if (step == null) {
                absent.add(asset.id());
                commander.release(asset.id(), now, out);
            } else {
                boolean owesUpward = asset.model().isSlowToSwitch()
                        && LongStream.rangeClosed(
                                        quarter, quarter + asset.model().longestRunQuarters())
                                .anyMatch(coming -> Offer.totalKw(book.offers(coming), 1) > 0);
                members.add(commander.member(asset, requireNonNull(book.ladder(asset)), step, owesUpward, now));
            }
        }
        var allocation = new Allocation(members, book.headroomKw(quarter), solverDeadline);
        List<String> overloaded = allocation.curtail();
        if (memory.begins("overloaded", !overloaded.isEmpty())) {
            out.accept(Alarms.of(
                    AlarmKind.GRID_LIMIT,
                    pool.id(),
                    now,
                    "no pump can be stopped to bring these connections within their limit: " + overloaded));
        }
        if (setpointKw != 0) {
            allocation.follow(setpointKw, pool.reserve().fullPowerS());
        }

        double baselineKw = 0;
        Map<String, Double> sharesKw = new LinkedHashMap<>();
        double sharedKw = 0;
        for (Member member : members) {
            commander.command(member, setpointKw, now, out);
            baselineKw += member.step.getMeanKw() - member.curtailedKw;
            double shareKw = Commander.shareKw(member, setpointKw);
            if (shareKw != 0) {
                sharesKw.put(member.asset.id(), shareKw);
                sharedKw += shareKw;
            }
        }
        boolean isShort = setpointKw != 0 && sharedKw / setpointKw < ALARM_SHARE;
        if (memory.begins("short", isShort)) {
            out.accept(Alarms.of(
                    AlarmKind.UNDER_DELIVERY,
                    pool.id(),
                    now,
                    "the pool can give %.0f of the %.0f kW asked".formatted(sharedKw, setpointKw)));
        }
        boolean isSettled = !isShort && members.stream().noneMatch(Member::isHeld);
        memory.setMark(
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
            Double bidEurMwh = setpointKw == 0 ? null : Setpoints.marginalEurMwh(book.offers(quarter), setpointKw);
            var baseline = new Baseline(pool.id(), now, sequence, baselineKw, setpointKw, bidEurMwh, sharesKw, absent);
            memory.table(Baseline.class).put(LAST, baseline);
            out.accept(baseline);
        }
    }
}
