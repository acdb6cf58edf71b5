package io.headroom.jobs.internal.flink;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.Stage;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Runs the Flink job on a MiniCluster inside this JVM, on loopback. It keeps its checkpoints in a folder, and resumes
 * from the newest one there.
 */
public final class EmbeddedFlinkJob implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String CHECKPOINTS = "checkpoints";

    private final MiniCluster cluster;
    private final JobID job;

    /** @param isReplay whether a replay drives the job, and so waits for the stages' receipts */
    public EmbeddedFlinkJob(List<Stage> stages, KafkaConnection kafka, Path dir, boolean isReplay) {
        Configuration settings = settings(dir, isReplay);
        StreamJob.addDefaults(settings);
        var env = new StreamExecutionEnvironment(settings);
        StreamJob.define(env, stages, kafka, isReplay);
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(1)
                .setCommonBindAddress(LOOPBACK)
                .build());
        try {
            cluster.start();
        } catch (Exception e) {
            throw new IllegalStateException("Flink did not start: " + e, e);
        }
        JobGraph graph = env.getStreamGraph().getJobGraph();
        RetainedCheckpoints.pruneToNewest(dir.resolve(CHECKPOINTS))
                .ifPresent(path -> graph.setSavepointRestoreSettings(
                        SavepointRestoreSettings.forPath(path.toUri().toString())));
        job = cluster.submitJob(graph).join().getJobID();
    }

    public boolean isRunning() {
        return cluster.getJobStatus(job).join() == JobStatus.RUNNING;
    }

    /** Returns the cause if the job has stopped for good. */
    public Optional<Throwable> failure() {
        if (!cluster.getJobStatus(job).join().isGloballyTerminalState()) {
            return Optional.empty();
        }
        var info = graph().getFailureInfo();
        return Optional.of(
                info == null
                        ? new IllegalStateException("the Flink job ended without reporting a failure")
                        : info.getException());
    }

    public long completedCheckpoints() {
        var stats = graph().getCheckpointStatsSnapshot();
        return stats == null ? 0 : stats.getCounts().getNumberOfCompletedCheckpoints();
    }

    /** Writes a savepoint in Flink's canonical format, which any state backend can open. */
    public void savepoint(Path dir) {
        cluster.triggerSavepoint(job, dir.toUri().toString(), false, SavepointFormatType.CANONICAL)
                .join();
    }

    @Override
    public void close() {
        cluster.cancelJob(job)
                .thenCompose(done -> cluster.requestJobResult(job))
                .handle((result, failure) -> "over")
                .completeOnTimeout("late", 10, TimeUnit.SECONDS)
                .join();
        cluster.closeAsync().join();
    }

    private AccessExecutionGraph graph() {
        return cluster.getExecutionGraph(job).join();
    }

    private static Configuration settings(Path dir, boolean isReplay) {
        Map<String, String> settings = new HashMap<>();
        for (String key : List.of(
                "rest.address",
                "rest.bind-address",
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host")) {
            settings.put(key, LOOPBACK);
        }
        settings.put("rest.bind-port", "0");
        settings.put("parallelism.default", "1");

        // The RocksDB libraries of Flink and of Kafka Streams cannot share a JVM.
        settings.put("state.backend.type", "hashmap");

        settings.put(
                "execution.checkpointing.dir",
                dir.resolve(CHECKPOINTS).toAbsolutePath().toUri().toString());
        if (isReplay) {
            settings.put("restart-strategy.type", "failure-rate");
            settings.put("restart-strategy.failure-rate.max-failures-per-interval", "5");
        }
        settings.put("taskmanager.memory.network.min", "16 mb");
        settings.put("taskmanager.memory.network.max", "16 mb");
        settings.put("taskmanager.memory.managed.size", "0 mb");
        return Configuration.fromMap(settings);
    }
}
