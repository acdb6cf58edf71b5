package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.BadInputException;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Stage;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** Works out from records and receipts, read in any order and more than once, whether the stages have work left. */
final class Outstanding {
    /** A repeat comes soon after its original, so older digests can be forgotten. */
    private static final int REMEMBERED = 500_000;

    private final Map<Topic, List<Stage>> readers = new EnumMap<>(Topic.class);
    private final Set<Long> awaited = new HashSet<>();
    private Set<Long> recent = new HashSet<>();
    private Set<Long> older = new HashSet<>();
    private long ledgerEntries;

    Outstanding(List<Stage> stages) {
        stages.forEach(stage -> stage.inputs()
                .forEach(topic -> readers.computeIfAbsent(topic, unused -> new ArrayList<>())
                        .add(stage)));
    }

    void expect(long digest) {
        if (!recent.contains(digest) && !older.contains(digest)) {
            awaited.add(digest);
        }
    }

    /** Says whether the record is seen for the first time. */
    boolean saw(long digest, SpecificRecord record) {
        if (!arrived(digest)) {
            return false;
        }
        if (record instanceof Receipt receipt) {
            receipt.getInputs().forEach(input -> arrived(work(receipt.getStage(), receipt.getKey(), input)));
            receipt.getOutputs().forEach(this::expect);
            ledgerEntries += receipt.getLedgerEntries();
        } else if (record instanceof LedgerEntry) {
            ledgerEntries--;
        }
        for (Stage stage : readers.getOrDefault(Topic.of(record), List.of())) {
            keysOf(stage, record).forEach(key -> expect(work(stage.name(), key, digest)));
        }
        return true;
    }

    boolean isIdle() {
        return awaited.isEmpty();
    }

    boolean isDrained() {
        return isIdle() && ledgerEntries <= 0;
    }

    private boolean arrived(long id) {
        awaited.remove(id);
        if (recent.size() >= REMEMBERED / 2) {
            older = recent;
            recent = new HashSet<>();
        }
        return !older.contains(id) && recent.add(id);
    }

    private static List<String> keysOf(Stage stage, SpecificRecord record) {
        try {
            return stage.route(record);
        } catch (BadInputException | IllegalArgumentException refused) {
            // The stage's host sends a dead letter, and no receipt.
            return List.of();
        }
    }

    private static long work(String stage, String key, long digest) {
        return Long.rotateLeft(digest, 17) * 31 + ((long) stage.hashCode() << 32) + key.hashCode();
    }
}
