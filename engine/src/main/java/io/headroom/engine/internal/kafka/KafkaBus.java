package io.headroom.engine.internal.kafka;

import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * Links a replay to stages that run behind Kafka. It writes records to their topics, and then reads all topics until
 * every stage has sent its receipts.
 */
public final class KafkaBus implements Bus, AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int SILENT_POLLS = 600;

    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final ReceiptTracker receipts;
    private final Runnable whileWaiting;

    /**
     * @param stages the stages that read the topics, from which the bus knows what receipts to expect
     * @param whileWaiting called whenever a poll brings nothing; it may throw to give up
     */
    public KafkaBus(KafkaConnection kafka, List<Stage> stages, Runnable whileWaiting) {
        this.whileWaiting = whileWaiting;
        receipts = new ReceiptTracker(stages);
        producer = KafkaClients.producer(kafka);
        consumer = KafkaClients.consumer(kafka, List.of(Topic.values()), TopicScan.CONNECT_TIMEOUT);
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        Set<Long> own = new HashSet<>();
        for (SpecificRecord record : records) {
            RawRecord raw = RawRecord.of(record);
            own.add(raw.digest());
            receipts.expect(raw.digest());
            KafkaClients.send(producer, raw);
        }
        return readUntil(receipts::isIdle, own);
    }

    @Override
    public List<SpecificRecord> drain() {
        return readUntil(receipts::isDrained, Set.of());
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
        consumer.close();
    }

    private List<SpecificRecord> readUntil(BooleanSupplier isDone, Set<Long> own) {
        List<SpecificRecord> answers = new ArrayList<>();
        for (int silent = 0; !isDone.getAsBoolean(); ) {
            var batch = consumer.poll(POLL);
            silent = batch.isEmpty() ? silent + 1 : 0;
            if (silent > SILENT_POLLS) {
                throw new IllegalStateException("the pipeline has not answered for "
                        + POLL.multipliedBy(SILENT_POLLS).toSeconds() + " s");
            }
            if (silent > 0) {
                whileWaiting.run();
            }
            for (ConsumerRecord<byte[], byte[]> read : batch) {
                RawRecord raw = KafkaRecords.fromConsumer(read);
                long digest = raw.digest();
                raw.decodeIfReadable()
                        .filter(record -> receipts.register(digest, record)
                                && !own.contains(digest)
                                && !(record instanceof Receipt))
                        .ifPresent(answers::add);
            }
        }
        return answers;
    }
}
