package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An asset's latest outlook, and the one trigger that stands for all that wait for its planner. */
final class PendingTrigger {
    private final String assetId;
    private final KeyedState state;

    PendingTrigger(String assetId, KeyedState state) {
        this.assetId = assetId;
        this.state = state;
        state.table(Outlook.class).keepEncoded();
    }

    void take(Trigger trigger) {
        boolean isNew = trigger.getSequence() > state.mark("sequence/" + assetId, Long.MIN_VALUE);
        Outlook held = outlook();
        Outlook outlook = trigger.getOutlook();
        // After a restore the detector may send a newer outlook under a sequence that was already seen.
        if (outlook != null && (isNew || held == null || outlook.getStart().isAfter(held.getStart()))) {
            state.table(Outlook.class).put(assetId, outlook);
            state.begins("new outlook/" + assetId, true);
        }
        if (!isNew) {
            return;
        }
        state.setMark("sequence/" + assetId, trigger.getSequence());
        Trigger waiting = Objects.requireNonNullElse(state.table(Trigger.class).get(assetId), trigger);
        state.table(Trigger.class)
                .put(
                        assetId,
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
                                trigger.getDirective(),
                                List.of()));
    }

    /** It no longer waits then. */
    Optional<Trigger> next() {
        Optional<Trigger> trigger =
                Optional.ofNullable(state.table(Trigger.class).get(assetId));
        state.table(Trigger.class).remove(assetId);
        return trigger;
    }

    /** Says so once for each outlook. */
    boolean hasNewOutlook() {
        boolean isNew = state.mark("new outlook/" + assetId, 0) != 0;
        state.begins("new outlook/" + assetId, false);
        return isNew;
    }

    /** Empty unless it holds that instant. */
    Optional<Outlook> outlookAt(Instant time) {
        return Optional.ofNullable(outlook()).filter(outlook -> {
            long step = Quarters.of(time) - Quarters.of(outlook.getStart());
            return step >= 0 && step < outlook.getPriceEurMwh().size();
        });
    }

    private @Nullable Outlook outlook() {
        return state.table(Outlook.class).get(assetId);
    }

    private static <T> List<T> union(List<T> older, List<T> newer) {
        return older.equals(newer)
                ? newer
                : Stream.concat(older.stream(), newer.stream()).distinct().toList();
    }
}
