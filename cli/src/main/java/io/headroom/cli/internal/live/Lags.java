package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.Cluster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/**
 * Publishes the lag of each of Headroom's consumer groups as a metric. The figures come from the broker, so the lag of
 * a consumer that has died is reported too.
 */
final class Lags implements AutoCloseable {
    private static final int EVERY_S = 10;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches what can go wrong.
    Lags(Brokers brokers, MeterRegistry registry) {
        MultiGauge gauge = MultiGauge.builder("headroom.lag.records")
                .description("Records beyond what a group has committed")
                .register(registry);
        thread.scheduleWithFixedDelay(() -> gauge.register(rows(brokers), true), 0, EVERY_S, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private static List<MultiGauge.Row<?>> rows(Brokers brokers) {
        try {
            return Cluster.administer(brokers, 1000 * EVERY_S, Lags::rows);
        } catch (IllegalStateException e) {
            LoggerFactory.getLogger(Lags.class).warn("the lag is not known: {}", e.getMessage());
            return List.of();
        }
    }

    private static List<MultiGauge.Row<?>> rows(Admin admin) throws ExecutionException, InterruptedException {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        for (String group : Cluster.groups(admin)) {
            Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get();
            long lag = Cluster.ends(admin, committed.keySet()).entrySet().stream()
                    .mapToLong(end -> Math.max(
                            0,
                            end.getValue()
                                    - requireNonNull(committed.get(end.getKey()))
                                            .offset()))
                    .sum();
            rows.add(MultiGauge.Row.of(Tags.of("group", group), lag));
        }
        return rows;
    }
}
