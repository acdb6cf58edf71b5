package io.headroom.engine.internal.uplink;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.KafkaRecords;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import io.headroom.schemas.internal.records.PlausibilityCheck;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads topics from a given time back and then follows them. It keeps retrying for as long as Kafka is down. */
public final class TopicFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final KafkaConnection kafka;
    private final Map<Topic, Duration> lookback;
    private final Consumer<SpecificRecord> listener;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "inbox");

    /**
     * Starts reading at once.
     *
     * @param lookback for each topic, how far back to begin
     * @param listener receives each record; it must drop repeats, since reading begins anew after a failure
     */
    public TopicFollower(KafkaConnection kafka, Map<Topic, Duration> lookback, Consumer<SpecificRecord> listener) {
        this.kafka = kafka;
        this.lookback = Map.copyOf(lookback);
        this.listener = listener;
        thread.start();
    }

    public boolean isRunning() {
        return thread.isAlive();
    }

    @Override
    public void close() {
        stopped.countDown();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            do {
                try {
                    follow();
                } catch (KafkaException e) {
                    LOG.warn("cannot read from Kafka: {}", e.toString());
                }
            } while (!stopped.await(500, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow() {
        KafkaConsumer<byte[], byte[]> consumer = KafkaClients.consumer(kafka, lookback.keySet(), TIMEOUT);
        try {
            long nowMs = System.currentTimeMillis();
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), TIMEOUT);
            consumer.offsetsForTimes(
                            ends.keySet().stream()
                                    .collect(Collectors.toMap(
                                            part -> part,
                                            part -> Math.max(
                                                    0,
                                                    nowMs
                                                            - requireNonNull(lookback.get(Topic.named(part.topic())
                                                                            .orElseThrow()))
                                                                    .toMillis()))),
                            TIMEOUT)
                    .forEach((part, first) ->
                            consumer.seek(part, first == null ? ends.getOrDefault(part, 0L) : first.offset()));
            while (stopped.getCount() > 0) {
                consumer.poll(Duration.ofMillis(200)).forEach(record -> deliver(KafkaRecords.fromConsumer(record)));
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    /** An unusable record is only logged here, because the stages that read the same topic send its dead letter. */
    private void deliver(RawRecord raw) {
        try {
            SpecificRecord record = raw.decode();
            PlausibilityCheck.require(record);
            listener.accept(record);
        } catch (UnreadableRecordException | IllegalArgumentException e) {
            LOG.warn("{} has a record at offset {} that cannot be used: {}", raw.topic(), raw.offset(), e.getMessage());
        }
    }
}
