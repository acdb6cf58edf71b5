package io.headroom.data.internal.feeds;

import io.headroom.domain.internal.market.MarketRules;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.uplink.Outbox;
import io.headroom.schemas.FeedStatus;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls the feeds and publishes their data to Kafka. Each poller has its own thread, so that a slow service delays no
 * other.
 */
public final class LiveFeeds implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveFeeds.class);
    private static final long SPOOL_BYTES = 1L << 30;
    private static final Duration RETRY_AFTER_EXCEPTION = Duration.ofMinutes(5);

    private final Outbox outbox;
    private final List<Thread> threads;
    private final CountDownLatch stopped = new CountDownLatch(1);

    /** Starts polling. The last argument receives a message whenever a feed's problem begins, changes or ends. */
    public LiveFeeds(
            List<Feed> feeds, MarketRules market, KafkaConnection kafka, Path folder, Consumer<String> statusMessages) {
        outbox = new Outbox(
                kafka,
                Set.of(
                        Topic.PRICES,
                        Topic.FORECASTS,
                        Topic.OBSERVATIONS,
                        Topic.BALANCE_DELTA,
                        Topic.IMBALANCE,
                        Topic.FEEDS,
                        Topic.ALARMS),
                folder.resolve("spool"),
                SPOOL_BYTES,
                statusMessages);
        Map<String, String> problems = new ConcurrentHashMap<>();
        threads = FeedPoller.forFeeds(feeds, market, folder, InstantSource.system(), records -> {
                    outbox.acceptDurably(records);
                    for (SpecificRecord record : records) {
                        if (record instanceof FeedStatus status
                                && !status.getProblem()
                                        .equals(Objects.requireNonNullElse(
                                                problems.put(status.getId(), status.getProblem()), ""))) {
                            statusMessages.accept("feed " + status.getId() + ": "
                                    + (status.getProblem().isEmpty() ? "working again" : status.getProblem()));
                        }
                    }
                })
                .stream()
                .map(feedPoller -> new Thread(() -> pollUntilStopped(feedPoller), "feed " + feedPoller.id()))
                .toList();
        threads.forEach(thread -> thread.setDaemon(true));
        threads.forEach(Thread::start);
    }

    public boolean isRunning() {
        return outbox.isRunning() && threads.stream().allMatch(Thread::isAlive);
    }

    /**
     * Stops polling. A request in flight is abandoned; the feed's position has not moved, so the next start repeats
     * that request.
     */
    @Override
    public void close() {
        stopped.countDown();
        outbox.close();
    }

    private void pollUntilStopped(FeedPoller feedPoller) {
        try {
            for (Instant due = Instant.now();
                    !stopped.await(Duration.between(Instant.now(), due).toMillis(), TimeUnit.MILLISECONDS); ) {
                try {
                    due = feedPoller.pollNextWindow();
                } catch (CancellationException e) {
                    return;
                } catch (RuntimeException e) {
                    LOG.error("feed {} failed", feedPoller.id(), e);
                    due = Instant.now().plus(RETRY_AFTER_EXCEPTION);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
