package io.headroom.scada.internal.bridge;

import io.headroom.scada.internal.protocol.DeviceConnection;
import io.headroom.scada.internal.protocol.DeviceEndpoint;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.scada.internal.station.DeviceHandler;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls and steers one device on a thread of its own, so that a dead device delays no other. */
final class DevicePoller {
    private static final Logger LOG = LoggerFactory.getLogger(DevicePoller.class);
    private static final int MAX_BACK_OFF_POLLS = 32;

    /** The state in which a poll cycle has left the device. */
    enum CycleResult {
        STEERED,
        LEFT_ALONE,
        WAITING,
        LOST
    }

    private final String id;
    private final DeviceEndpoint deviceEndpoint;
    private final DeviceHandler handler;
    private final InstantSource clock;
    private final long pollNanos;
    private final OwnerElection ownerElection;
    private final Thread thread;
    private final Queue<SpecificRecord> queuedRecords = new ConcurrentLinkedQueue<>();
    private final Queue<CompletableFuture<CycleResult>> pollRequests = new ConcurrentLinkedQueue<>();
    private final Semaphore wakeUp = new Semaphore(0);
    private final AtomicBoolean hasEvent = new AtomicBoolean();
    private volatile boolean isStopping;
    private @Nullable DeviceConnection connection;
    private int backOffPolls;
    private long retryAtNanos = System.nanoTime();

    DevicePoller(String id, DeviceEndpoint deviceEndpoint, DeviceHandler handler, InstantSource clock, Duration poll) {
        this.id = id;
        this.deviceEndpoint = deviceEndpoint;
        this.handler = handler;
        this.clock = clock;
        pollNanos = poll.toNanos();
        ownerElection = new OwnerElection(poll);
        thread = new Thread(this::run, "device " + id);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    boolean isRunning() {
        return thread.isAlive();
    }

    /**
     * Queues a record for the device's handler. An urgent record starts a cycle at once; others wait for the next poll.
     */
    void enqueue(SpecificRecord record, boolean isUrgent) {
        queuedRecords.add(record);
        if (isUrgent) {
            wakeUp.release();
        }
    }

    /** Requests a poll cycle that begins after this call. The future completes when that cycle has ended. */
    CompletableFuture<CycleResult> requestPoll() {
        var done = new CompletableFuture<CycleResult>();
        pollRequests.add(done);
        wakeUp.release();
        return done;
    }

    void stop() {
        isStopping = true;
        wakeUp.release();
    }

    void join(long untilNanos) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(thread, untilNanos - System.nanoTime());
    }

    private void run() {
        // A random phase spreads the devices' polls over the period, so that they do not all hit the network at once.
        long dueNanos = System.nanoTime() + ThreadLocalRandom.current().nextLong(pollNanos);
        try {
            while (!isStopping) {
                if (wakeUp.tryAcquire(dueNanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    wakeUp.drainPermits();
                }
                boolean isDue = System.nanoTime() - dueNanos >= 0;
                dueNanos += isDue ? pollNanos * (1 + (System.nanoTime() - dueNanos) / pollNanos) : 0;
                List<CompletableFuture<CycleResult>> asking = Stream.generate(pollRequests::poll)
                        .takeWhile(Objects::nonNull)
                        .toList();
                CycleResult cycleResult = isStopping
                        ? CycleResult.LEFT_ALONE
                        : runCycle(hasEvent.getAndSet(false) || isDue || !asking.isEmpty());
                asking.forEach(done -> done.complete(cycleResult));
            }
            if (connection != null && ownerElection.isFresh(System.nanoTime())) {
                ownerElection.release(connection);
            }
        } catch (InterruptedException | IOException e) {
            LOG.warn("{} was not handed back, and will notice by the heartbeat: {}", id, e.toString());
        } finally {
            disconnect();
        }
    }

    private CycleResult runCycle(boolean reads) {
        CycleResult cycleResult = CycleResult.LOST;
        try {
            deliverQueuedRecords();
            if (System.nanoTime() - retryAtNanos >= 0) {
                cycleResult = exchange(reads);
            }
        } catch (IOException e) {
            backOff(Objects.requireNonNullElse(e.getMessage(), e.toString()));
        } catch (RuntimeException e) {
            LOG.error("the round for {} failed", id, e);
            backOff(e.toString());
        }
        handler.onCycleEnd(now());
        return cycleResult;
    }

    private CycleResult exchange(boolean reads) throws IOException {
        if (connection == null) {
            connection = deviceEndpoint.connect(() -> {
                hasEvent.set(true);
                wakeUp.release();
            });
        }
        if (reads || !ownerElection.isFresh(System.nanoTime())) {
            Instant readAt = now();
            Map<String, TagSample> samples = connection.read();
            if (samples.isEmpty()) {
                return CycleResult.WAITING;
            }
            ownerElection.observe(samples, System.nanoTime());
            handler.onSamples(samples, ownerElection.isSteeredByAnother(), readAt);
            deliverQueuedRecords();
        }
        // Read the clock again, so that a command that expired during the read is not written.
        Instant now = now();
        Optional<Map<String, Double>> wanted = handler.decideWrites(now);
        CycleResult cycleResult = CycleResult.WAITING;
        if (wanted.isEmpty() || (ownerElection.wasReleasedByAnother() && !handler.isPipelineAlive(now))) {
            ownerElection.release(connection);
            cycleResult = CycleResult.LEFT_ALONE;
        } else if (ownerElection.writeOrClaim(connection, wanted.get(), System.nanoTime())) {
            handler.onWritten(now);
            cycleResult = CycleResult.STEERED;
        }
        // A device that can be read but not written is still in the same outage, so its back-off is kept.
        backOffPolls = cycleResult == CycleResult.WAITING && !ownerElection.isSteeredByAnother() ? backOffPolls : 0;
        return cycleResult;
    }

    /**
     * Hands the queued records to the handler. They stay queued until it is known whether another bridge steers the
     * device, because that bridge may already have acknowledged the commands among them.
     */
    private void deliverQueuedRecords() {
        if (!ownerElection.isOwnerKnown() && backOffPolls == 0) {
            return;
        }
        for (SpecificRecord record = queuedRecords.poll(); record != null; record = queuedRecords.poll()) {
            handler.onRecord(record, now());
        }
    }

    private void backOff(String cause) {
        if (backOffPolls == 0) {
            handler.onDeviceLost(cause, now());
        }
        ownerElection.forgetOwner();
        boolean listens = connection != null && connection.survivesFailure();
        backOffPolls = listens ? 1 : Math.min(MAX_BACK_OFF_POLLS, Math.max(1, 2 * backOffPolls));
        retryAtNanos = System.nanoTime() + backOffPolls * pollNanos / (listens ? 2 : 1);
        if (!listens) {
            disconnect();
        }
    }

    private void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }

    private Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
