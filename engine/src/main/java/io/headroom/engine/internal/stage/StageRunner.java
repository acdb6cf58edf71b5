package io.headroom.engine.internal.stage;

import io.headroom.schemas.Receipt;
import io.headroom.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs a stage for one key inside a host, and stores what each record changes. If the handler throws, its changes and
 * its output are discarded and the record becomes a dead letter. In a replay, the runner also sends receipts.
 */
public final class StageRunner {
    private final Stage stage;
    private final String key;
    private final Shelf shelf;
    private final boolean signsReceipts;
    private final List<Letter> unflushed = new ArrayList<>();
    private final List<Letter> outbox = new ArrayList<>();
    private Memory memory;
    private Stage.Handler handler;

    public StageRunner(Stage stage, String key, Shelf shelf, boolean signsReceipts) {
        this.stage = stage;
        this.key = key;
        this.shelf = shelf;
        this.signsReceipts = signsReceipts;
        memory = Memory.restore(shelf);
        handler = stage.open(key, memory);
    }

    public void take(Letter letter, SpecificRecord record) {
        unflushed.add(letter);
        attempt(letter, out -> handler.on(record, out));
    }

    /** Finishes the work on all records since the last flush, and returns the records to send. */
    public List<Letter> flush() {
        if (unflushed.isEmpty()) {
            return List.of();
        }
        attempt(unflushed.get(unflushed.size() - 1), out -> handler.flush(out));
        List<Letter> toSend = new ArrayList<>(outbox);
        if (signsReceipts) {
            List<Long> awaited = outbox.stream()
                    .filter(letter -> !letter.topic().equals(Topic.LEDGER.topicName()))
                    .map(Letter::digest)
                    .toList();
            toSend.add(Letter.of(new Receipt(
                    stage.name(),
                    key,
                    unflushed.stream().map(Letter::digest).toList(),
                    awaited,
                    outbox.size() - awaited.size())));
        }
        unflushed.clear();
        outbox.clear();
        return toSend;
    }

    /** Drops the handler and the state on the heap, and opens both again from what is stored. */
    public void reopen() {
        memory = Memory.restore(shelf);
        handler = stage.open(key, memory);
    }

    private void attempt(Letter cause, Consumer<Consumer<SpecificRecord>> work) {
        List<Letter> sent = new ArrayList<>();
        try {
            work.accept(record -> sent.add(Letter.of(record)));
        } catch (RuntimeException e) {
            outbox.add(cause.refusedBy(stage.name(), e));
            reopen();
            return;
        }
        memory.saveTo(shelf);
        outbox.addAll(sent);
    }
}
