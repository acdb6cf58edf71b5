package io.headroom.engine.internal.clock;

import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a tick for every phase of every pool every two seconds, which is twice in each of the TSO's control cycles. */
public final class LiveClock implements AutoCloseable {
    public static final Duration PERIOD = Duration.ofSeconds(2);

    /**
     * A larger jump of the machine's clock is treated as a fault, because the stages discard state that lies far behind
     * their time.
     */
    private static final Duration MAX_JUMP = Duration.ofHours(3);

    private static final Logger LOG = LoggerFactory.getLogger(LiveClock.class);

    private final KafkaProducer<byte[], byte[]> producer;
    private final FleetSource fleet;
    private final InstantSource clock;
    private volatile boolean hasJumped;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "clock");

    public LiveClock(FleetSource fleet, KafkaConnection kafka, InstantSource clock) {
        this.clock = clock;
        this.fleet = fleet;

        producer = KafkaClients.producer(kafka);
        thread.start();
    }

    /** Returns one tick for each phase of each pool. */
    public static List<Tick> ticks(Instant now, List<String> poolIds) {
        return Arrays.stream(Phase.values())
                .flatMap(phase ->
                        poolIds.stream().map(poolId -> new Tick(poolId, now, phase, now.toEpochMilli(), false)))
                .toList();
    }

    public boolean isRunning() {
        return thread.isAlive() && !hasJumped;
    }

    @Override
    public void close() {
        stopped.countDown();
        producer.close(Duration.ofSeconds(2));
    }

    private void run() {
        Instant last = clock.instant();
        try {
            // Ticks fall on even seconds, so that one comes just after each quarter-hour begins.
            while (!stopped.await(
                    PERIOD.toMillis() - System.currentTimeMillis() % PERIOD.toMillis(), TimeUnit.MILLISECONDS)) {
                Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
                boolean isJump = Duration.between(last, now).abs().compareTo(MAX_JUMP) > 0;
                if (isJump && !hasJumped) {
                    LOG.error(
                            "the machine's clock has gone from {} to {}; no tick is sent until it is put right, or this role is restarted",
                            last,
                            now);
                }
                hasJumped = isJump;
                if (!isJump) {
                    last = now;
                    sendTicks(now);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void sendTicks(Instant now) {
        try {
            ticks(now, fleet.get().poolIds()).forEach(tick -> KafkaClients.send(producer, RawRecord.of(tick)));
        } catch (KafkaException | IllegalStateException e) {
            LOG.warn("a tick was not sent", e);
        }
    }
}
