package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.jobs.internal.flink.LocalJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.schemas.internal.stage.Stage;
import io.headroom.simulator.internal.replay.KafkaBus;
import io.headroom.worker.internal.streams.Worker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The Flink job and the worker, running against a broker for a replay. */
public final class Pipeline implements AutoCloseable {
    private static final Duration START_WITHIN = Duration.ofMinutes(2);

    private final Roster roster;
    private final Policy policy;
    private final String bootstrapServers;
    private final Runnable whileWaiting;
    private final Worker worker;
    private final LocalJob job;

    /** @param whileWaiting called now and then during any wait; it throws to give up */
    public Pipeline(Roster roster, Policy policy, String bootstrapServers, Path dataDir, Runnable whileWaiting) {
        this.roster = roster;
        this.policy = policy;
        this.bootstrapServers = bootstrapServers;
        this.whileWaiting = whileWaiting;
        var starting = CompletableFuture.supplyAsync(
                () -> new LocalJob(roster, policy, bootstrapServers, dataDir.resolve("flink"), true));
        worker = new Worker(roster, policy, bootstrapServers, dataDir.resolve("worker"), true);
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
        return Stream.concat(StreamJob.stages(roster, policy).stream(), Worker.stages(roster, policy, true).stream())
                .toList();
    }

    public KafkaBus bus() {
        return new KafkaBus(bootstrapServers, stages(roster, policy), this::check);
    }

    /** Whether each part runs. */
    public Map<String, Boolean> parts() {
        return Map.of("stream-jobs", job.isRunning(), "optimizer-worker", worker.isRunning());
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
