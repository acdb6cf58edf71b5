package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.HostedPipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.stack.ShutdownStack;
import io.headroom.data.internal.feeds.Feed;
import io.headroom.data.internal.feeds.FeedConfigReader;
import io.headroom.data.internal.feeds.LiveFeeds;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.jobs.internal.flink.EmbeddedFlinkJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.worker.internal.streams.OptimizerWorker;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Starts and supervises the roles of one process, and stops them in reverse order. */
public final class RoleSupervisor implements AutoCloseable {
    private final RunConfig config;
    private final ShutdownStack stops = new ShutdownStack();
    private final Map<String, BooleanSupplier> parts = new ConcurrentHashMap<>();
    private final List<Supplier<Optional<Throwable>>> failures = new ArrayList<>();
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    private final Consumer<String> log;
    private final ConfigReloader reloader;
    private @Nullable LiveBridge bridge;
    private volatile Supplier<String> metrics = registry::scrape;

    /**
     * @param log receives a line for each address that is served, each change to the fleet and each alarm of the
     *     bridge
     */
    public RoleSupervisor(RunConfig config, Consumer<String> log) {
        this.config = config;
        this.log = log;
        reloader = new ConfigReloader(config, log);
        Gauge.builder("headroom.fleet.refused", () -> reloader.isRefused() ? 1 : 0)
                .description("1 while a changed fleet file or bridge configuration has been refused")
                .register(registry);
    }

    /**
     * Starts the roles in order. Call {@link #close} even if this throws.
     *
     * @param whileWaiting called repeatedly while Kafka is unreachable; it may throw to abandon the wait
     */
    public void start(Set<ProcessRole> roles, Runnable whileWaiting) {
        BridgeSettings plants = !roles.contains(ProcessRole.BRIDGE)
                ? null
                : config.bridge()
                        .map(part -> BridgeSettings.read(config))
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no bridge"));
        List<Feed> feeds = !roles.contains(ProcessRole.FEEDS)
                ? null
                : config.feeds()
                        .map(part -> FeedConfigReader.read(config))
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no feeds"));
        DeskSettings desk = roles.contains(ProcessRole.DESK) ? DeskConfig.read(config) : null;
        if (desk != null) {
            Ports.requireFree("desk", desk.address(), desk.port());
        }
        startMonitoring(roles);
        KafkaConnection kafka = config.kafka();
        if (plants != null) {
            bridge = new LiveBridge(plants, kafka, lockFolder("bridge"), InstantSource.system(), log);
            register(ProcessRole.BRIDGE, bridge::close, bridge::isRunning);
        }
        if (roles.contains(ProcessRole.BROKER)) {
            int port = config.brokerPort()
                    .orElseThrow(() -> new BadInputException(
                            "--role: there is no broker to start, since kafka.bootstrap_servers is set"));
            Path folder = lockFolder("");
            Ports.requireFree("kafka", InetAddress.getLoopbackAddress(), port);
            register(ProcessRole.BROKER, new EmbeddedBroker(folder, kafka, Map.of())::close, () -> true);
            config.prepareTopics();
            log.accept("Kafka is at " + kafka + ".");
        } else if (!roles.equals(Set.of(ProcessRole.BRIDGE))) {
            awaitKafka(plants != null, whileWaiting);
        }
        if (desk != null) {
            var running = new Desk(
                    desk,
                    config.fleetSource(),
                    config.marketPolicy(),
                    kafka,
                    lockFolder(desk.name()),
                    registry,
                    this::parts);
            register(ProcessRole.DESK, running::close, running::isRunning);
            metrics = running::metrics;
            log.accept("The desk is at http://%s:%d/".formatted(desk.address().getHostAddress(), running.port()));
        }
        if (feeds != null) {
            var pollers = new LiveFeeds(feeds, config.fleetIndex().market(), kafka, lockFolder("feeds"), log);
            register(ProcessRole.FEEDS, pollers::close, pollers::isRunning);
        }
        startPipeline(roles, kafka);
    }

    private void startPipeline(Set<ProcessRole> roles, KafkaConnection kafka) {
        if (roles.contains(ProcessRole.JOBS)) {
            var job = new EmbeddedFlinkJob(
                    StreamJob.stages(config.fleetSource(), config.marketPolicy()),
                    kafka,
                    lockFolder(HostedPipeline.FLINK_FOLDER),
                    false);
            register(ProcessRole.JOBS, job::close, job::isRunning);
            failures.add(job::failure);
        }
        if (roles.contains(ProcessRole.WORKER)) {
            var worker = new OptimizerWorker(
                    OptimizerWorker.stages(config.fleetSource(), config.marketPolicy(), false),
                    kafka,
                    lockFolder(HostedPipeline.WORKER_FOLDER),
                    false,
                    registry);
            register(ProcessRole.WORKER, worker::close, worker::isRunning);
            failures.add(worker::failure);
        }
        if (roles.contains(ProcessRole.CLOCK)) {
            var clock = new LiveClock(config.fleetSource(), kafka, InstantSource.system());
            stops.push(new ConsumerLagMetrics(kafka, registry)::close);
            register(ProcessRole.CLOCK, clock::close, clock::isRunning);
        }
    }

    private void startMonitoring(Set<ProcessRole> roles) {
        for (ProcessRole role : roles) {
            parts.put(role.label(), () -> false);
            Gauge.builder(
                            "headroom.role.up",
                            () -> requireNonNull(parts.get(role.label())).getAsBoolean() ? 1 : 0)
                    .description("1 while this role of the process is running")
                    .tag("role", role.label())
                    .register(registry);
        }
        config.monitorAddress().ifPresent(address -> {
            var monitoringServer = new MonitoringServer(address, this::parts, () -> metrics.get());
            stops.push(monitoringServer::close);
            log.accept("Health and metrics are at http://%s:%d/."
                    .formatted(address.getAddress().getHostAddress(), monitoringServer.port()));
        });
    }

    /**
     * Reloads changed files, and throws if the Flink job or the worker has failed for good. Call this about every
     * second.
     */
    public void supervise() {
        reloader.poll(bridge);
        failures.stream().flatMap(failure -> failure.get().stream()).findFirst().ifPresent(cause -> {
            throw new IllegalStateException("the pipeline has stopped: " + cause, cause);
        });
    }

    @Override
    public void close() {
        try {
            stops.close();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(RoleSupervisor.class).error("a role did not stop cleanly", e);
        }
    }

    /**
     * Prepares the topics. If Kafka is unreachable, a process with a bridge keeps trying, because exiting would stop
     * the bridge from steering its plants. Any other process fails at once.
     */
    private void awaitKafka(boolean hasBridge, Runnable whileWaiting) {
        for (boolean isFirst = true; ; isFirst = false) {
            try {
                config.prepareTopics();
                return;
            } catch (IllegalStateException down) {
                if (!hasBridge) {
                    throw down;
                }
                if (isFirst) {
                    log.accept(
                            "The bridge is running, and the other roles are waiting for Kafka: " + down.getMessage());
                }
                whileWaiting.run();
                LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            }
        }
    }

    private Map<String, Boolean> parts() {
        return parts.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, part -> part.getValue().getAsBoolean()));
    }

    private void register(ProcessRole role, Runnable stop, BooleanSupplier isRunning) {
        stops.push(() -> {
            parts.put(role.label(), () -> false);
            stop.run();
        });
        parts.put(role.label(), isRunning);
    }

    /**
     * Locks one role's part of the data folder. Each role has its own lock, so several processes can share the folder.
     */
    private Path lockFolder(String part) {
        DataFolder folder = DataFolder.createAndLock(config.dataDir().resolve(part));
        stops.push(folder::close);
        return folder.path();
    }
}
