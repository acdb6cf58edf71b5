package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.testing.ChildProcess;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.testing.LoopbackHttp;
import io.headroom.jobs.internal.flink.RetainedCheckpoints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A broker, a Flink cluster that runs the job's jar on RocksDB, and two workers, each in a process of its own. */
final class DrillProcesses implements AutoCloseable {
    static final String BROKER = "broker";
    static final String JOB_MANAGER = "JobManager";
    static final String TASK_MANAGER = "TaskManager";
    static final List<String> WORKERS = List.of("worker 1", "worker 2");

    private static final Path JOB = Path.of("..", "flink-job", "target").toAbsolutePath();

    final KafkaConnection kafka;

    private final Path dir;
    private final int kafkaPort = Ports.findFree();
    private final Map<String, Integer> monitorPorts =
            WORKERS.stream().collect(Collectors.toMap(name -> name, name -> Ports.findFree()));
    private final Map<String, ChildProcess> running = new HashMap<>();

    DrillProcesses(Path dir, Path fleet, MarketPolicy marketPolicy) throws IOException {
        this.dir = dir;
        kafka = KafkaConnection.at("127.0.0.1:" + kafkaPort);
        String common = "fleet: %s%nintraday: %s%n".formatted(fleet, marketPolicy.tradesIntraday());
        String client = common + "kafka: {bootstrap_servers: '%s'}%n".formatted(kafka);
        Files.writeString(config(BROKER), common + "kafka: {port: %d}".formatted(kafkaPort));
        Files.writeString(config(JOB_MANAGER), client);
        for (String name : WORKERS) {
            Files.writeString(
                    config(name), client + "data_dir: %s%nmonitor: {port: %d}".formatted(name, monitorPorts.get(name)));
        }
        Files.copy(
                JOB.resolve("headroom-job.jar"),
                Files.createDirectories(dir.resolve("flink/usrlib")).resolve("headroom-job.jar"));
        // The memory sizes are spelled out because Flink's start scripts, which normally derive them, are not used.
        Files.writeString(dir.resolve("flink/config.yaml"), """
            jobmanager.rpc.address: 127.0.0.1
            jobmanager.bind-host: 127.0.0.1
            jobmanager.rpc.port: %d
            rest.address: 127.0.0.1
            rest.bind-address: 127.0.0.1
            rest.bind-port: 0
            taskmanager.host: 127.0.0.1
            taskmanager.bind-host: 127.0.0.1
            taskmanager.numberOfTaskSlots: 2
            parallelism.default: 2
            taskmanager.cpu.cores: 2
            taskmanager.memory.framework.heap.size: 128m
            taskmanager.memory.framework.off-heap.size: 128m
            taskmanager.memory.task.heap.size: 512m
            taskmanager.memory.task.off-heap.size: 64m
            taskmanager.memory.network.min: 64m
            taskmanager.memory.network.max: 64m
            taskmanager.memory.managed.size: 128m
            taskmanager.memory.jvm-metaspace.size: 256m
            taskmanager.memory.jvm-overhead.min: 192m
            taskmanager.memory.jvm-overhead.max: 192m
            state.backend.type: rocksdb
            execution.checkpointing.dir: %s
            io.tmp.dirs: %s
            heartbeat.interval: 2s
            heartbeat.timeout: 10s
            cluster.registration.error-delay: 1s
            """.formatted(
                Ports.findFree(), dir.resolve("checkpoints").toUri(), Files.createDirectories(dir.resolve("tmp"))));
    }

    void startAll() throws IOException {
        start(BROKER);
        running.get(BROKER).awaitUntil(() -> running.get(BROKER).log().contains(" is live"));
        for (String name : Stream.concat(Stream.of(JOB_MANAGER, TASK_MANAGER), WORKERS.stream())
                .toList()) {
            start(name);
        }
        running.get(JOB_MANAGER).awaitUntil(this::areWorkersUp);
    }

    boolean areWorkersUp() {
        return monitorPorts.values().stream().allMatch(LoopbackHttp::isHealthy);
    }

    /**
     * Starts a process as a supervisor would. Without high availability, the JobManager must be told its checkpoint.
     */
    void start(String name) throws IOException {
        Path log = dir.resolve(name + ".log");
        List<Object> args = new ArrayList<>(List.of("--configDir", dir.resolve("flink")));
        if (name.equals(JOB_MANAGER)) {
            args.addAll(List.of("--job-classname", "io.headroom.job.FlinkJob"));
            RetainedCheckpoints.pruneToNewest(dir.resolve("checkpoints"))
                    .ifPresent(path -> args.addAll(List.of("--fromSavepoint", path)));
            args.add(config(name));
            running.put(
                    name,
                    flink(log, "org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint", args));
        } else if (name.equals(TASK_MANAGER)) {
            running.put(name, flink(log, "org.apache.flink.runtime.taskexecutor.TaskManagerRunner", args));
        } else {
            running.put(
                    name,
                    ChildProcess.start(log, "run", config(name), "--role", name.equals(BROKER) ? "broker" : "worker"));
        }
    }

    /** Ends the process with SIGKILL. */
    void kill(String name) {
        running.remove(name).close();
    }

    /** Ends the process with SIGTERM, and waits for it to exit. */
    void stop(String name) {
        Process process = running.remove(name).process();
        process.destroy();
        process.onExit().join();
    }

    void requireAllAlive() {
        running.forEach((name, child) -> assertThat(child.process().isAlive())
                .as("%s runs; see %s", name, child.logFile())
                .isTrue());
    }

    @Override
    public void close() {
        running.values().forEach(ChildProcess::close);
    }

    private ChildProcess flink(Path log, String mainClass, List<Object> args) throws IOException {
        return ChildProcess.startJava(
                log,
                Map.of(
                        "FLINK_LIB_DIR",
                        dir.resolve("flink/lib").toString(),
                        "JDK_JAVA_OPTIONS",
                        "--add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED -Dlog4j2.level=warn"),
                Files.readString(JOB.resolve("flink-classpath.txt")),
                mainClass,
                args.toArray());
    }

    private Path config(String name) {
        return dir.resolve(name + ".yaml");
    }
}
