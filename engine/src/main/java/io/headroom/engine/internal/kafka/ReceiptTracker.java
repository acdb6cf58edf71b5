package io.headroom.engine.internal.kafka;

import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRouting;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Topic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/**
 * Works out whether the stages have work left, from the records and receipts on the topics. These may be read in any
 * order and more than once.
 */
final class ReceiptTracker {
    /** How many digests are kept to recognise repeats. A repeat comes soon after its original, so older ones can go. */
    private static final int REMEMBERED = 500_000;

    private final Map<Topic, List<Stage>> readers = new EnumMap<>(Topic.class);
    private final Set<Long> awaited = new HashSet<>();
    private Set<Long> recent = new HashSet<>();
    private Set<Long> older = new HashSet<>();
    private long ledgerEntries;

    ReceiptTracker(List<Stage> stages) {
        stages.forEach(stage -> stage.inputs()
                .forEach(topic -> readers.computeIfAbsent(topic, unused -> new ArrayList<>())
                        .add(stage)));
    }

    void expect(long digest) {
        if (!recent.contains(digest) && !older.contains(digest)) {
            awaited.add(digest);
        }
    }

    /** Takes note of a record that was read, and returns whether it is new rather than a repeat. */
    boolean register(long digest, SpecificRecord record) {
        if (!markArrived(digest)) {
            return false;
        }
        if (record instanceof Receipt receipt) {
            receipt.getInputs().forEach(input -> markArrived(work(receipt.getStage(), receipt.getKey(), input)));
            receipt.getOutputs().forEach(this::expect);
            ledgerEntries += receipt.getLedgerEntries();
        } else if (record instanceof LedgerEntry) {
            ledgerEntries--;
        }
        for (Stage stage : readers.getOrDefault(Topic.of(record), List.of())) {
            StageRouting.acceptedKeys(stage, record).forEach(key -> expect(work(stage.name(), key, digest)));
        }
        return true;
    }

    boolean isIdle() {
        return awaited.isEmpty();
    }

    boolean isDrained() {
        return isIdle() && ledgerEntries <= 0;
    }

    private boolean markArrived(long id) {
        awaited.remove(id);
        if (recent.size() >= REMEMBERED / 2) {
            older = recent;
            recent = new HashSet<>();
        }
        return !older.contains(id) && recent.add(id);
    }

    private static long work(String stage, String key, long digest) {
        return Long.rotateLeft(digest, 17) * 31 + ((long) stage.hashCode() << 32) + key.hashCode();
    }
}
