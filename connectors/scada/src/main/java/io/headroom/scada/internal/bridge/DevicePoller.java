package io.headroom.scada.internal.bridge;

import io.headroom.scada.internal.protocol.DeviceConnection;
import io.headroom.scada.internal.protocol.DeviceEndpoint;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.scada.internal.station.DeviceHandler;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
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
import java.util.concurrent.locks.Lock;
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
    private final DeviceEndpoint endpoint;
    private final DeviceHandler handler;
    private final PollTiming timing;
    private final long pollNanos;
    private final OwnerElection election;
    private final Thread thread;
    private final Queue<SpecificRecord> queuedRecords = new ConcurrentLinkedQueue<>();
    private final Queue<CompletableFuture<CycleResult>> pollRequests = new ConcurrentLinkedQueue<>();
    private final Semaphore wakeUp = new Semaphore(0);
    private final AtomicBoolean hasEvent = new AtomicBoolean();
    private volatile boolean isStopping;
    private @Nullable DeviceConnection connection;
    private int backOffPolls;
    private long retryAtNanos = System.nanoTime();

    DevicePoller(String id, DeviceEndpoint endpoint, DeviceHandler handler, PollTiming timing, Duration pollPeriod) {
        this.id = id;
        this.endpoint = endpoint;
        this.handler = handler;
        this.timing = timing;
        pollNanos = pollPeriod.toNanos();
        election = new OwnerElection(pollPeriod, timing.electionNanos());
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
                List<CompletableFuture<CycleResult>> requests = Stream.generate(pollRequests::poll)
                        .takeWhile(Objects::nonNull)
                        .toList();
                CycleResult result = isStopping
                        ? CycleResult.LEFT_ALONE
                        : runCycle(hasEvent.getAndSet(false) || isDue || !requests.isEmpty());
                requests.forEach(done -> done.complete(result));
            }
            if (connection != null && election.isFresh()) {
                election.release(connection);
            }
        } catch (InterruptedException | IOException e) {
            LOG.warn(
                    "device {} could not be handed back; it returns to local control when it misses the heartbeat: {}",
                    id,
                    e.toString());
        } finally {
            disconnect();
        }
    }

    private CycleResult runCycle(boolean mustRead) {
        Lock lock = timing.cycleLock().readLock();
        lock.lock();
        try {
            CycleResult result = tryExchange(mustRead);
            handler.onCycleEnd(now());
            return result;
        } finally {
            lock.unlock();
        }
    }

    private CycleResult tryExchange(boolean mustRead) {
        CycleResult result = CycleResult.LOST;
        try {
            deliverQueuedRecords();
            if (System.nanoTime() - retryAtNanos >= 0) {
                result = exchange(mustRead);
            }
        } catch (IOException e) {
            backOff(Objects.requireNonNullElse(e.getMessage(), e.toString()));
        } catch (RuntimeException e) {
            LOG.error("the poll of device {} failed", id, e);
            backOff(e.toString());
        }
        return result;
    }

    private CycleResult exchange(boolean mustRead) throws IOException {
        if (connection == null) {
            connection = endpoint.connect(() -> {
                hasEvent.set(true);
                wakeUp.release();
            });
        }
        if (mustRead || !election.isFresh()) {
            Instant readAt = now();
            Map<String, TagSample> samples = connection.read();
            if (samples.isEmpty()) {
                return CycleResult.WAITING;
            }
            election.observe(samples);
            handler.onSamples(samples, election.isSteeredByAnother(), readAt);
            deliverQueuedRecords();
        }
        // Read the clock again, so that a command that expired during the read is not written.
        Instant now = now();
        Optional<Map<String, Double>> wanted = handler.decideWrites(now);
        CycleResult result = CycleResult.WAITING;
        if (wanted.isEmpty() || (election.wasReleasedByAnother() && !handler.isPipelineAlive(now))) {
            election.release(connection);
            result = CycleResult.LEFT_ALONE;
        } else if (election.writeOrClaim(connection, wanted.get())) {
            handler.onWritten(now);
            result = CycleResult.STEERED;
        }
        // A device that can be read but not written is still in the same outage, so its back-off is kept.
        backOffPolls = result == CycleResult.WAITING && !election.isSteeredByAnother() ? backOffPolls : 0;
        return result;
    }

    /**
     * Hands the queued records to the handler. They stay queued until it is known whether another bridge steers the
     * device, because that bridge may already have acknowledged the commands among them.
     */
    private void deliverQueuedRecords() {
        if (!election.isOwnerKnown() && backOffPolls == 0) {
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
        election.forgetOwner();
        boolean staysConnected = connection != null && connection.survivesFailure();
        backOffPolls = staysConnected ? 1 : Math.min(MAX_BACK_OFF_POLLS, Math.max(1, 2 * backOffPolls));
        retryAtNanos = System.nanoTime() + backOffPolls * pollNanos / (staysConnected ? 2 : 1);
        if (!staysConnected) {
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
        return timing.clock().instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
