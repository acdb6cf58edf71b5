package io.headroom.scada.internal.bridge;

import io.headroom.scada.internal.link.Endpoint;
import io.headroom.scada.internal.link.Link;
import io.headroom.scada.internal.link.Sample;
import io.headroom.scada.internal.station.Duty;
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
final class Device {
    private static final Logger LOG = LoggerFactory.getLogger(Device.class);
    private static final int LONGEST_BACK_OFF_POLLS = 32;

    /** The state in which a poll cycle has left the device. */
    enum Outcome {
        STEERED,
        LEFT_ALONE,
        WAITING,
        LOST
    }

    private final String id;
    private final Endpoint endpoint;
    private final Duty duty;
    private final InstantSource clock;
    private final long pollNanos;
    private final Ownership ownership;
    private final Thread thread;
    private final Queue<SpecificRecord> mail = new ConcurrentLinkedQueue<>();
    private final Queue<CompletableFuture<Outcome>> askers = new ConcurrentLinkedQueue<>();
    private final Semaphore bell = new Semaphore(0);
    private final AtomicBoolean hasEvent = new AtomicBoolean();
    private volatile boolean isStopping;
    private @Nullable Link link;
    private int backOffPolls;
    private long retryNanos = System.nanoTime();

    Device(String id, Endpoint endpoint, Duty duty, InstantSource clock, Duration poll) {
        this.id = id;
        this.endpoint = endpoint;
        this.duty = duty;
        this.clock = clock;
        pollNanos = poll.toNanos();
        ownership = new Ownership(poll);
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
    void post(SpecificRecord record, boolean isUrgent) {
        mail.add(record);
        if (isUrgent) {
            bell.release();
        }
    }

    /** Requests a poll cycle that begins after this call. The future completes when that cycle has ended. */
    CompletableFuture<Outcome> poll() {
        var done = new CompletableFuture<Outcome>();
        askers.add(done);
        bell.release();
        return done;
    }

    void stop() {
        isStopping = true;
        bell.release();
    }

    void join(long untilNanos) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(thread, untilNanos - System.nanoTime());
    }

    private void run() {
        // A random phase spreads the devices' polls over the period, so that they do not all hit the network at once.
        long dueNanos = System.nanoTime() + ThreadLocalRandom.current().nextLong(pollNanos);
        try {
            while (!isStopping) {
                if (bell.tryAcquire(dueNanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    bell.drainPermits();
                }
                boolean isDue = System.nanoTime() - dueNanos >= 0;
                dueNanos += isDue ? pollNanos * (1 + (System.nanoTime() - dueNanos) / pollNanos) : 0;
                List<CompletableFuture<Outcome>> asking = Stream.generate(askers::poll)
                        .takeWhile(Objects::nonNull)
                        .toList();
                Outcome outcome = isStopping
                        ? Outcome.LEFT_ALONE
                        : round(hasEvent.getAndSet(false) || isDue || !asking.isEmpty());
                asking.forEach(done -> done.complete(outcome));
            }
            if (link != null && ownership.isFresh(System.nanoTime())) {
                ownership.letGo(link);
            }
        } catch (InterruptedException | IOException e) {
            LOG.warn("{} was not handed back, and will notice by the heartbeat: {}", id, e.toString());
        } finally {
            drop();
        }
    }

    private Outcome round(boolean reads) {
        Outcome outcome = Outcome.LOST;
        try {
            takeMail();
            if (System.nanoTime() - retryNanos >= 0) {
                outcome = exchange(reads);
            }
        } catch (IOException e) {
            fail(Objects.requireNonNullElse(e.getMessage(), e.toString()));
        } catch (RuntimeException e) {
            LOG.error("the round for {} failed", id, e);
            fail(e.toString());
        }
        duty.finish(now());
        return outcome;
    }

    private Outcome exchange(boolean reads) throws IOException {
        if (link == null) {
            link = endpoint.open(() -> {
                hasEvent.set(true);
                bell.release();
            });
        }
        if (reads || !ownership.isFresh(System.nanoTime())) {
            Instant readAt = now();
            Map<String, Sample> samples = link.read();
            if (samples.isEmpty()) {
                return Outcome.WAITING;
            }
            ownership.saw(samples, System.nanoTime());
            duty.saw(samples, ownership.isOthers(), readAt);
            takeMail();
        }
        // Read the clock again, so that a command that expired during the read is not written.
        Instant now = now();
        Optional<Map<String, Double>> wanted = duty.wanted(now);
        Outcome outcome = Outcome.WAITING;
        if (wanted.isEmpty() || (ownership.wasLetGoByAnother() && !duty.hearsPipeline(now))) {
            ownership.letGo(link);
            outcome = Outcome.LEFT_ALONE;
        } else if (ownership.write(link, wanted.get(), System.nanoTime())) {
            duty.written(now);
            outcome = Outcome.STEERED;
        }
        // A device that can be read but not written is still in the same outage, so its back-off is kept.
        backOffPolls = outcome == Outcome.WAITING && !ownership.isOthers() ? backOffPolls : 0;
        return outcome;
    }

    /**
     * Hands the queued records to the handler. They stay queued until it is known whether another bridge steers the
     * device, because that bridge may already have acknowledged the commands among them.
     */
    private void takeMail() {
        if (!ownership.isKnown() && backOffPolls == 0) {
            return;
        }
        for (SpecificRecord record = mail.poll(); record != null; record = mail.poll()) {
            duty.take(record, now());
        }
    }

    private void fail(String cause) {
        if (backOffPolls == 0) {
            duty.lost(cause, now());
        }
        ownership.lose();
        boolean listens = link != null && link.isSound();
        backOffPolls = listens ? 1 : Math.min(LONGEST_BACK_OFF_POLLS, Math.max(1, 2 * backOffPolls));
        retryNanos = System.nanoTime() + backOffPolls * pollNanos / (listens ? 2 : 1);
        if (!listens) {
            drop();
        }
    }

    private void drop() {
        if (link != null) {
            link.close();
            link = null;
        }
    }

    private Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
