package io.headroom.connectors.internal.clock;

import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.schemas.internal.kafka.Brokers;
import io.headroom.schemas.internal.kafka.Clients;
import io.headroom.schemas.internal.stage.Letter;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wakes every stage of every pool each two seconds, which is twice in each of the TSO's cycles. */
public final class LiveClock implements AutoCloseable {
    public static final Duration PERIOD = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(LiveClock.class);

    private final KafkaProducer<byte[], byte[]> producer;
    private final LiveRoster fleet;
    private final Ticker ticker;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "clock");

    public LiveClock(LiveRoster fleet, Brokers brokers) {
        this.fleet = fleet;
        ticker = new Ticker(brokers);
        producer = Clients.producer(brokers);
        thread.start();
    }

    public boolean isRunning() {
        return thread.isAlive();
    }

    @Override
    public void close() {
        stopped.countDown();
        producer.close(Duration.ofSeconds(2));
    }

    private void run() {
        try {
            // On even seconds, so that one falls just after each quarter-hour begins.
            while (!stopped.await(
                    PERIOD.toMillis() - System.currentTimeMillis() % PERIOD.toMillis(), TimeUnit.MILLISECONDS)) {
                tick(Instant.ofEpochMilli(System.currentTimeMillis()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void tick(Instant now) {
        try {
            ticker.at(now, fleet.get().poolIds()).forEach(tick -> Clients.post(producer, Letter.of(tick)));
        } catch (KafkaException | IllegalStateException e) {
            LOG.warn("a tick was not sent", e);
        }
    }
}
