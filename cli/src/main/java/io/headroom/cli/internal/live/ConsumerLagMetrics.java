package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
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
final class ConsumerLagMetrics implements AutoCloseable {
    private static final int INTERVAL_S = 10;

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches what can go wrong.
    ConsumerLagMetrics(KafkaConnection kafka, MeterRegistry registry) {
        MultiGauge gauge = MultiGauge.builder("headroom.lag.records")
                .description("Records that a consumer group has not yet committed")
                .register(registry);
        thread.scheduleWithFixedDelay(() -> gauge.register(rows(kafka), true), 0, INTERVAL_S, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private static List<MultiGauge.Row<?>> rows(KafkaConnection kafka) {
        try {
            return TopicAdmin.withAdmin(kafka, 1000 * INTERVAL_S, ConsumerLagMetrics::rows);
        } catch (IllegalStateException e) {
            LoggerFactory.getLogger(ConsumerLagMetrics.class).warn("cannot read the consumer lag: {}", e.getMessage());
            return List.of();
        }
    }

    private static List<MultiGauge.Row<?>> rows(Admin admin) throws ExecutionException, InterruptedException {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        for (String group : TopicAdmin.consumerGroups(admin)) {
            Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get();
            long lag = TopicAdmin.endOffsets(admin, committed.keySet()).entrySet().stream()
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
