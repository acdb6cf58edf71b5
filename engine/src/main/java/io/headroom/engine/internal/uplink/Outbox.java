package io.headroom.engine.internal.uplink;

import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.kafka.Cluster;
import io.headroom.engine.internal.stage.Letter;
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
    private static final int PATIENCE_MS = 3_000;
    private static final long RETRY_MS = 500;

    private final Brokers brokers;
    private final Consumer<String> tell;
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
     * @param tell receives a message when Kafka goes down and when it comes back
     */
    public Outbox(Brokers brokers, Set<Topic> topics, Path folder, long mostBytes, Consumer<String> tell) {
        this.topics = Set.copyOf(topics);
        this.brokers = brokers;
        this.tell = tell;
        try {
            spool = new Spool(folder, mostBytes);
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
    public void secure(List<SpecificRecord> records) {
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
                    pass();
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

    private void pass() throws IOException, InterruptedException {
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
            spool.add(batch);
        } finally {
            // Send even if spooling failed on a full disk, since only sending frees space.
            if (!isStopping && !spool.isEmpty()) {
                if (send(Stream.concat(setpoints.stream(), spool.oldest().stream())
                        .toList())) {
                    spool.dropOldest();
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
                Cluster.createTopics(brokers, topics, PATIENCE_MS);
                producer = Clients.producer(
                        brokers,
                        Map.of(
                                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                                PATIENCE_MS,
                                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                                PATIENCE_MS,
                                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                                PATIENCE_MS));
            }
            Clients.postAll(producer, records.stream().map(Letter::of).toList());
            report(false, "Kafka is back.");
            return true;
        } catch (KafkaException | ExecutionException | IllegalStateException e) {
            // Discard the producer, so that it cannot send any of these records later and out of order.
            disconnect();
            report(true, "Kafka does not answer at " + brokers + "; records wait on disk.");
            return false;
        }
    }

    private void report(boolean isDownNow, String words) {
        if (isDownNow != isDown) {
            isDown = isDownNow;
            tell.accept(words);
        }
    }

    private void disconnect() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
        }
    }
}
