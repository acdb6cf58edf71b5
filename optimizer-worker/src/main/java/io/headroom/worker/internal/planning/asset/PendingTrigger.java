package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Merges the triggers that wait for an asset's planner into one, and keeps the asset's latest outlook. */
public final class PendingTrigger {
    private final String assetId;
    private final StateTable<Trigger> triggers;
    private final StateTable<Outlook> outlooks;
    /** The highest sequence number so far, by which repeated and overtaken triggers are dropped. */
    private final StateValue<Long> lastSequence;
    /** Set when an outlook arrives, and cleared when the planner has taken note of it. */
    private final StateFlag hasNewOutlook;

    PendingTrigger(String assetId, KeyedState state) {
        this.assetId = assetId;
        triggers = state.table(Trigger.class);
        outlooks = state.table(Outlook.class).keepEncoded();
        lastSequence = state.number("sequence/" + assetId, Long.MIN_VALUE);
        hasNewOutlook = state.flag("new outlook/" + assetId);
    }

    /** Makes this the pending trigger, with the reasons and bid days of the one that it replaces. */
    public void merge(Trigger trigger) {
        boolean isNew = trigger.getSequence() > lastSequence.get();
        Outlook outlook = trigger.getOutlook();
        // After a restore, the detector may send a newer outlook under a sequence number that was already seen.
        if (outlook != null && (isNew || startsAfterHeldOutlook(outlook))) {
            outlooks.put(assetId, outlook);
            hasNewOutlook.set();
        }
        if (!isNew) {
            return;
        }
        lastSequence.set(trigger.getSequence());
        Trigger pending = Objects.requireNonNullElse(triggers.get(assetId), trigger);
        triggers.put(
                assetId,
                new Trigger(
                        trigger.getId(),
                        trigger.getAssetId(),
                        trigger.getSequence(),
                        trigger.getTime(),
                        union(pending.getReasons(), trigger.getReasons()),
                        trigger.getState(),
                        trigger.getMode(),
                        trigger.getOffPlan(),
                        null,
                        trigger.getNear(),
                        union(pending.getBidDays(), trigger.getBidDays()),
                        trigger.getDirective(),
                        List.of()));
    }

    /** Removes the pending trigger and returns it; empty if none is pending. */
    public Optional<Trigger> poll() {
        Optional<Trigger> trigger = Optional.ofNullable(triggers.get(assetId));
        triggers.remove(assetId);
        return trigger;
    }

    /** True on the first call after the outlook has changed, and false until it changes again. */
    public boolean pollNewOutlook() {
        return hasNewOutlook.getAndClear();
    }

    /** The latest outlook; empty if it does not cover the instant. Each call decodes it anew. */
    public Optional<Outlook> outlookAt(Instant time) {
        return Optional.ofNullable(outlooks.get(assetId)).filter(outlook -> covers(outlook, time));
    }

    static boolean covers(Outlook outlook, Instant time) {
        long step = Quarters.of(time) - Quarters.of(outlook.getStart());
        return step >= 0 && step < outlook.getPriceEurMwh().size();
    }

    private boolean startsAfterHeldOutlook(Outlook outlook) {
        Outlook held = outlooks.get(assetId);
        return held == null || outlook.getStart().isAfter(held.getStart());
    }

    private static <T> List<T> union(List<T> older, List<T> newer) {
        return older.equals(newer)
                ? newer
                : Stream.concat(older.stream(), newer.stream()).distinct().toList();
    }
}
