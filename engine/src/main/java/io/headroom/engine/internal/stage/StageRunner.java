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
    private final StateStore store;
    private final boolean sendsReceipts;
    private final List<RawRecord> unflushed = new ArrayList<>();
    private final List<RawRecord> outbox = new ArrayList<>();
    private KeyedState state;
    private Stage.Handler handler;

    public StageRunner(Stage stage, String key, StateStore store, boolean sendsReceipts) {
        this.stage = stage;
        this.key = key;
        this.store = store;
        this.sendsReceipts = sendsReceipts;
        state = KeyedState.restore(store);
        handler = stage.open(key, state);
    }

    public void process(RawRecord raw, SpecificRecord record) {
        unflushed.add(raw);
        attempt(raw, out -> handler.process(record, out));
    }

    /** Finishes the work on all records since the last flush, and returns the records to send. */
    public List<RawRecord> flush() {
        if (unflushed.isEmpty()) {
            return List.of();
        }
        attempt(unflushed.get(unflushed.size() - 1), out -> handler.flush(out));
        List<RawRecord> toSend = new ArrayList<>(outbox);
        if (sendsReceipts) {
            List<Long> awaited = outbox.stream()
                    .filter(raw -> !raw.topic().equals(Topic.LEDGER.topicName()))
                    .map(RawRecord::digest)
                    .toList();
            toSend.add(RawRecord.of(new Receipt(
                    stage.name(),
                    key,
                    unflushed.stream().map(RawRecord::digest).toList(),
                    awaited,
                    outbox.size() - awaited.size())));
        }
        unflushed.clear();
        outbox.clear();
        return toSend;
    }

    /** Drops the handler and the state on the heap, and opens both again from what is stored. */
    public void reopen() {
        state = KeyedState.restore(store);
        handler = stage.open(key, state);
    }

    private void attempt(RawRecord cause, Consumer<Consumer<SpecificRecord>> work) {
        List<RawRecord> sent = new ArrayList<>();
        try {
            work.accept(record -> sent.add(RawRecord.of(record)));
        } catch (RuntimeException e) {
            outbox.add(cause.toDeadLetter(stage.name(), e));
            reopen();
            return;
        }
        state.saveTo(store);
        outbox.addAll(sent);
    }
}
