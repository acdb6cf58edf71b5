package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.jobs.internal.flink.LocalJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.schemas.internal.kafka.Brokers;
import io.headroom.schemas.internal.stage.Stage;
import io.headroom.simulator.internal.replay.KafkaBus;
import io.headroom.worker.internal.streams.Worker;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The Flink job and the worker, running against a broker for a replay. */
public final class Pipeline implements AutoCloseable {
    /** The parts of a data folder in which the hosts keep their state. */
    public static final String FLINK = "flink";

    public static final String WORKER = "worker";

    private static final Duration START_WITHIN = Duration.ofMinutes(2);

    private final Roster roster;
    private final Policy policy;
    private final Brokers brokers;
    private final Runnable whileWaiting;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Worker worker;
    private final LocalJob job;

    /** @param whileWaiting called now and then during any wait; it throws to give up */
    public Pipeline(Roster roster, Policy policy, Brokers brokers, Path dataDir, Runnable whileWaiting) {
        this(roster, policy, UnaryOperator.identity(), brokers, dataDir, whileWaiting);
    }

    /** The seeding gives each stage as it is to be hosted. */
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

    /** Every stage, wherever it is hosted. */
    public static List<Stage> stages(Roster roster, Policy policy) {
        LiveRoster fleet = LiveRoster.fixed(roster);
        return Stream.concat(StreamJob.stages(fleet, policy).stream(), Worker.stages(fleet, policy, true).stream())
                .toList();
    }

    public KafkaBus bus() {
        return new KafkaBus(brokers, stages(roster, policy), this::check);
    }

    /** Whether each part runs. */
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
