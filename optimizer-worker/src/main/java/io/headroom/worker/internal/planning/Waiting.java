package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An asset's latest outlook, and the one trigger that stands for all that wait for its planner. */
final class Waiting {
    private final String assetId;
    private final Memory memory;

    Waiting(String assetId, Memory memory) {
        this.assetId = assetId;
        this.memory = memory;
        memory.table(Outlook.class).packed();
    }

    void take(Trigger trigger) {
        boolean isNew = trigger.getSequence() > memory.mark("sequence/" + assetId, Long.MIN_VALUE);
        Outlook held = outlook();
        Outlook outlook = trigger.getOutlook();
        // After a restore the detector may send a newer outlook under a sequence that was already seen.
        if (outlook != null && (isNew || held == null || outlook.getStart().isAfter(held.getStart()))) {
            memory.table(Outlook.class).put(assetId, outlook);
            memory.begins("new outlook/" + assetId, true);
        }
        if (!isNew) {
            return;
        }
        memory.setMark("sequence/" + assetId, trigger.getSequence());
        Trigger waiting = Objects.requireNonNullElse(memory.table(Trigger.class).get(assetId), trigger);
        memory.table(Trigger.class)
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
                Optional.ofNullable(memory.table(Trigger.class).get(assetId));
        memory.table(Trigger.class).remove(assetId);
        return trigger;
    }

    /** Says so once for each outlook. */
    boolean hasNewOutlook() {
        boolean isNew = memory.mark("new outlook/" + assetId, 0) != 0;
        memory.begins("new outlook/" + assetId, false);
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
        return memory.table(Outlook.class).get(assetId);
    }

    private static <T> List<T> union(List<T> older, List<T> newer) {
        return older.equals(newer)
                ? newer
                : Stream.concat(older.stream(), newer.stream()).distinct().toList();
    }
}
