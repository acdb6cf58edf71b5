package io.headroom.engine.internal.uplink;

import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends records to Kafka in order and at least once. Records that Kafka does not confirm wait on disk, also across a
 * restart.
 */
public final class Outbox implements Consumer<SpecificRecord>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    private static final int TIMEOUT_MS = 3_000;
    private static final long RETRY_MS = 500;

    private final KafkaConnection kafka;
    private final Consumer<String> console;
    private final Set<Topic> topics;
    private final Spool spool;
    private final BlockingQueue<SpecificRecord> queue = new LinkedBlockingQueue<>();
    private final Thread thread = new Thread(this::run, "outbox");
    private volatile boolean isStopping;
    private final AtomicLong passes = new AtomicLong();
    private @Nullable KafkaProducer<byte[], byte[]> producer;
    private boolean isDown;

    /**
     * Starts sending at once.
     *
     * @param console receives a message when Kafka goes down and when it comes back
     */
    public Outbox(KafkaConnection kafka, Set<Topic> topics, Path folder, long maxBytes, Consumer<String> console) {
        this.topics = Set.copyOf(topics);
        this.kafka = kafka;
        this.console = console;
        try {
            spool = new Spool(folder, maxBytes);
        } catch (IOException e) {
            throw new BadInputException(folder + ": cannot be used: " + e, e);
        }
        thread.start();
    }

    /** Queues a record without blocking. */
    @Override
    public void accept(SpecificRecord record) {
        queue.add(record);
    }

    /**
     * Queues the records, and returns once they are in Kafka or on disk. Throws if the outbox is closed before that.
     */
    public void acceptDurably(List<SpecificRecord> records) {
        queue.addAll(records);
        // Wait for two passes, because the one under way may have begun without these records.
        for (long due = passes.get() + 2; !records.isEmpty() && passes.get() < due; LockSupport.parkNanos(5_000_000)) {
            if (!thread.isAlive()) {
                throw new CancellationException();
            }
        }
    }

    public boolean isRunning() {
        return thread.isAlive();
    }

    @Override
    public void close() {
        isStopping = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (!isStopping || !queue.isEmpty()) {
                try {
                    sendOrSpool();
                    passes.incrementAndGet();
                } catch (IOException | UnreadableRecordException e) {
                    LOG.error("the spool has failed, and records are lost: {}", e.toString());
                    Thread.sleep(RETRY_MS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            disconnect();
        }
    }

    private void sendOrSpool() throws IOException, InterruptedException {
        List<SpecificRecord> batch = new ArrayList<>();
        Optional.ofNullable(queue.poll(spool.isEmpty() ? 100 : 0, TimeUnit.MILLISECONDS))
                .ifPresent(batch::add);
        queue.drainTo(batch);
        if (spool.isEmpty() && (batch.isEmpty() || send(batch))) {
            return;
        }
        // A setpoint is only useful now, so it is sent ahead of the backlog or dropped, and never spooled.
        List<SpecificRecord> setpoints =
                batch.stream().filter(Activation.class::isInstance).toList();
        batch.removeIf(Activation.class::isInstance);
        try {
            spool.append(batch);
        } finally {
            // Send even if spooling failed on a full disk, since only sending frees space.
            if (!isStopping && !spool.isEmpty()) {
                if (send(Stream.concat(setpoints.stream(), spool.readOldestFile().stream())
                        .toList())) {
                    spool.deleteOldestFile();
                } else {
                    Thread.sleep(RETRY_MS);
                }
            }
        }
    }

    private boolean send(List<SpecificRecord> records) throws InterruptedException {
        try {
            if (producer == null) {
                // Create the topics first, or the broker may auto-create them with the wrong partitions and retention.
                TopicAdmin.createTopics(kafka, topics, TIMEOUT_MS);
                producer = KafkaClients.producer(
                        kafka,
                        Map.of(
                                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                                TIMEOUT_MS,
                                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                                TIMEOUT_MS,
                                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                                TIMEOUT_MS));
            }
            KafkaClients.sendAndWait(
                    producer, records.stream().map(RawRecord::of).toList());
            reportKafkaState(false, "Kafka is back.");
            return true;
        } catch (KafkaException | ExecutionException | IllegalStateException e) {
            // Discard the producer, so that it cannot send any of these records later and out of order.
            disconnect();
            reportKafkaState(true, "Kafka does not answer at " + kafka + "; records wait on disk.");
            return false;
        }
    }

    private void reportKafkaState(boolean isDownNow, String message) {
        if (isDownNow != isDown) {
            isDown = isDownNow;
            console.accept(message);
        }
    }

    private void disconnect() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
        }
    }
}
