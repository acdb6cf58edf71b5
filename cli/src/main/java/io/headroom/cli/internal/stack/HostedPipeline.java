package io.headroom.cli.internal.stack;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.worker.internal.streams.OptimizerWorker;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;

/** Hosts the stages for a replay over a broker: the Flink job and the Kafka Streams worker, both in this process. */
public final class HostedPipeline implements AutoCloseable {
    /** The folder, inside the data folder, that holds the Flink job's checkpoints. */
    public static final String FLINK_FOLDER = "flink";

    /** The folder, inside the data folder, that holds the worker's state stores. */
    public static final String WORKER_FOLDER = "worker";

    private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

    private final FleetIndex fleet;
    private final MarketPolicy policy;
    private final KafkaConnection kafka;
    private final Runnable whileWaiting;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final OptimizerWorker worker;
    private final EmbeddedFlinkJob job;

    /** @param whileWaiting is called repeatedly during every wait, and may throw to abandon the wait */
    public HostedPipeline(
            FleetIndex fleet, MarketPolicy policy, KafkaConnection kafka, Path dataDir, Runnable whileWaiting) {
        this(fleet, policy, UnaryOperator.identity(), kafka, dataDir, whileWaiting);
    }

    /**
     * @param seeding wraps each stage before it is hosted, so that a resumed demo can give the stage its earlier state
     */
    public HostedPipeline(
            FleetIndex fleet,
            MarketPolicy policy,
            UnaryOperator<Stage> seeding,
            KafkaConnection kafka,
            Path dataDir,
            Runnable whileWaiting) {
        this.fleet = fleet;
        this.policy = policy;
        this.kafka = kafka;
        this.whileWaiting = whileWaiting;
        FleetSource source = FleetSource.fixed(fleet);
        var starting = CompletableFuture.supplyAsync(() -> new EmbeddedFlinkJob(
                StreamJob.stages(source, policy).stream().map(seeding).toList(),
                kafka,
                dataDir.resolve(FLINK_FOLDER),
                true));
        worker = new OptimizerWorker(
                OptimizerWorker.stages(source, policy, true).stream()
                        .map(seeding)
                        .toList(),
                kafka,
                dataDir.resolve(WORKER_FOLDER),
                true,
                registry);
        job = starting.join();
        try {
            for (Instant deadline = Instant.now().plus(START_TIMEOUT);
                    isRunningByHost().containsValue(false);
                    LockSupport.parkNanos(50_000_000)) {
                throwIfStopped();
                if (Instant.now().isAfter(deadline)) {
                    throw new IllegalStateException("the pipeline did not start: " + isRunningByHost());
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public KafkaBus openBus() {
        return new KafkaBus(kafka, InMemoryReplay.stages(fleet, policy), this::throwIfStopped);
    }

    /** Whether the Flink job and the worker are running, by the name of each one's module. */
    public Map<String, Boolean> isRunningByHost() {
        return Map.of("stream-jobs", job.isRunning(), "optimizer-worker", worker.isRunning());
    }

    public PrometheusMeterRegistry registry() {
        return registry;
    }

    public long completedCheckpoints() {
        return job.completedCheckpoints();
    }

    @Override
    public void close() {
        var closing = CompletableFuture.runAsync(job::close);
        worker.close();
        closing.join();
    }

    private void throwIfStopped() {
        whileWaiting.run();
        worker.failure().or(job::failure).ifPresent(cause -> {
            throw new IllegalStateException("the pipeline has stopped: " + cause, cause);
        });
    }
}
