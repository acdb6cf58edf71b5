package io.headroom.desk.internal.action;

import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.KafkaRecords;
import io.headroom.engine.internal.stage.RawRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Writes the records of an action to Kafka in one transaction, so that no action takes effect without its audit entry.
 * It then applies them to the read model at once.
 */
public final class ActionWriter implements AutoCloseable {
    private static final int TIMEOUT_MS = 10_000;

    private final DeskReadModel readModel;
    private final Supplier<Producer<byte[], byte[]>> producers;
    private @Nullable Producer<byte[], byte[]> producer;

    public ActionWriter(DeskReadModel readModel, String deskName, KafkaConnection kafka) {
        this(readModel, () -> transactionalProducer(deskName, kafka));
    }

    /**
     * Creates a writer that connects at the first action.
     *
     * @param producers makes a transactional producer for the first action, and a new one after each failure
     */
    public ActionWriter(DeskReadModel readModel, Supplier<Producer<byte[], byte[]>> producers) {
        this.readModel = readModel;
        this.producers = producers;
    }

    synchronized void write(List<? extends SpecificRecord> records) {
        List<Future<RecordMetadata>> sends = new ArrayList<>();
        try {
            Producer<byte[], byte[]> transactional = openProducer();
            transactional.beginTransaction();
            records.forEach(record -> sends.add(transactional.send(KafkaRecords.toProducer(RawRecord.of(record)))));
            transactional.commitTransaction();
            // The next action builds on these records, so the read model cannot wait to read them from the topics.
            for (int i = 0; i < records.size(); i++) {
                readModel.update(records.get(i), sends.get(i).get().offset(), readModel.realNow(), (key, bytes) -> {});
            }
        } catch (KafkaException | ExecutionException e) {
            // The next action opens a new producer, which aborts any transaction that this producer left open.
            close();
            throw new RequestRefusedException(
                    503,
                    null,
                    "Kafka did not confirm the action; look at the audit trail before you try again (" + e.getMessage()
                            + ")");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RequestRefusedException(503, null, "the desk is stopping");
        }
    }

    @Override
    public synchronized void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
        }
    }

    private Producer<byte[], byte[]> openProducer() {
        if (producer == null) {
            producer = producers.get();
            producer.initTransactions();
        }
        return producer;
    }

    private static Producer<byte[], byte[]> transactionalProducer(String deskName, KafkaConnection kafka) {
        return KafkaClients.producer(
                kafka,
                Map.of(
                        ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                        "headroom-" + deskName + "-actions",
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        TIMEOUT_MS,
                        ProducerConfig.MAX_BLOCK_MS_CONFIG,
                        TIMEOUT_MS,
                        ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                        1,
                        ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                        10));
    }
}
