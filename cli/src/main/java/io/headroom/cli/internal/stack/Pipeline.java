package io.headroom.cli.internal.stack;

import io.headroom.backtest.internal.run.Backtests;
import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.KafkaBus;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.LocalJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.worker.internal.streams.Worker;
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
public final class Pipeline implements AutoCloseable {
    /** The folder, inside the data folder, that holds the Flink job's checkpoints. */
    public static final String FLINK = "flink";

    /** The folder, inside the data folder, that holds the worker's state stores. */
    public static final String WORKER = "worker";

    private static final Duration START_WITHIN = Duration.ofMinutes(2);

    private final Roster roster;
    private final Policy policy;
    private final Brokers brokers;
    private final Runnable whileWaiting;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Worker worker;
    private final LocalJob job;

    /** @param whileWaiting is called repeatedly during every wait, and may throw to abandon the wait */
    public Pipeline(Roster roster, Policy policy, Brokers brokers, Path dataDir, Runnable whileWaiting) {
        this(roster, policy, UnaryOperator.identity(), brokers, dataDir, whileWaiting);
    }

    /** @param seeding wraps each stage before it is hosted, so that a resumed demo can give the stage its earlier state */
    public Pipeline(
            Roster roster,
            Policy policy,
            UnaryOperator<Stage> seeding,
            Brokers brokers,
            Path dataDir,
            Runnable whileWaiting) {
        this.roster = roster;
        this.policy = policy;
        this.brokers = brokers;
        this.whileWaiting = whileWaiting;
        LiveRoster fleet = LiveRoster.fixed(roster);
        var starting = CompletableFuture.supplyAsync(() -> new LocalJob(
                StreamJob.stages(fleet, policy).stream().map(seeding).toList(), brokers, dataDir.resolve(FLINK), true));
        worker = new Worker(
                Worker.stages(fleet, policy, true).stream().map(seeding).toList(),
                brokers,
                dataDir.resolve(WORKER),
                true,
                registry);
        job = starting.join();
        try {
            for (Instant deadline = Instant.now().plus(START_WITHIN);
                    parts().containsValue(false);
                    LockSupport.parkNanos(50_000_000)) {
                check();
                if (Instant.now().isAfter(deadline)) {
                    throw new IllegalStateException("the pipeline did not start: " + parts());
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public KafkaBus bus() {
        return new KafkaBus(brokers, Backtests.stages(roster, policy), this::check);
    }

    /** Whether the Flink job and the worker are running, by the name of each one's role. */
    public Map<String, Boolean> parts() {
        return Map.of("stream-jobs", job.isRunning(), "optimizer-worker", worker.isRunning());
    }

    public PrometheusMeterRegistry registry() {
        return registry;
    }

    public void savepoint(Path dir) {
        job.savepoint(dir);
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

    private void check() {
        whileWaiting.run();
        worker.failure().or(job::failure).ifPresent(cause -> {
            throw new IllegalStateException("the pipeline has stopped: " + cause, cause);
        });
    }
}
