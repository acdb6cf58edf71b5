package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Pipeline;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.data.internal.feeds.Feed;
import io.headroom.data.internal.feeds.FeedList;
import io.headroom.data.internal.feeds.LiveFeeds;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.jobs.internal.flink.LocalJob;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.scada.internal.bridge.LiveBridge;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.worker.internal.streams.Worker;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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
public final class Roles implements AutoCloseable {
    private final RunConfig config;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final Map<String, BooleanSupplier> parts = new ConcurrentHashMap<>();
    private final List<Supplier<Optional<Throwable>>> failures = new ArrayList<>();
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    private final Consumer<String> tell;
    private final Revisions revisions;
    private @Nullable LiveBridge bridge;
    private volatile Supplier<String> metrics = registry::scrape;

    /**
     * @param tell receives a line for each address that is served, each change to the fleet and each alarm of the
     *     bridge
     */
    public Roles(RunConfig config, Consumer<String> tell) {
        this.config = config;
        this.tell = tell;
        revisions = new Revisions(config, tell);
        Gauge.builder("headroom.fleet.refused", () -> revisions.isRefused() ? 1 : 0)
                .description("Whether a changed fleet or bridge is not in force")
                .register(registry);
    }

    /**
     * Starts the roles in order. Call {@link #close} even if this throws.
     *
     * @param whileWaiting called repeatedly while Kafka is unreachable; it may throw to abandon the wait
     */
    public void start(Set<Role> roles, Runnable whileWaiting) {
        BridgeSettings plants = !roles.contains(Role.BRIDGE)
                ? null
                : config.bridge()
                        .map(part -> BridgeSettings.read(config))
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no bridge"));
        List<Feed> feeds = !roles.contains(Role.FEEDS)
                ? null
                : config.feeds()
                        .map(part -> FeedList.read(config))
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no feeds"));
        DeskSettings desk = roles.contains(Role.DESK) ? DeskConfig.read(config) : null;
        if (desk != null) {
            Ports.require("desk", desk.address(), desk.port());
        }
        monitor(roles);
        Brokers kafka = config.brokers();
        if (plants != null) {
            bridge = new LiveBridge(plants, kafka, claim("bridge"), InstantSource.system(), tell);
            started(Role.BRIDGE, bridge::close, bridge::isRunning);
        }
        if (roles.contains(Role.BROKER)) {
            int port = config.brokerPort()
                    .orElseThrow(() -> new BadInputException(
                            "--role: there is no broker to start, since kafka.bootstrap_servers is set"));
            Path folder = claim("");
            Ports.require("kafka", InetAddress.getLoopbackAddress(), port);
            started(Role.BROKER, new EmbeddedBroker(folder, kafka, Map.of())::close, () -> true);
            config.prepareTopics();
            tell.accept("Kafka is at " + kafka + ".");
        } else if (!roles.equals(Set.of(Role.BRIDGE))) {
            awaitKafka(plants != null, whileWaiting);
        }
        if (desk != null) {
            var running =
                    new Desk(desk, config.fleet(), config.policy(), kafka, claim(desk.name()), registry, this::parts);
            started(Role.DESK, running::close, running::isRunning);
            metrics = running::metrics;
            tell.accept("The desk is at http://%s:%d/".formatted(desk.address().getHostAddress(), running.port()));
        }
        if (feeds != null) {
            var pollers = new LiveFeeds(feeds, config.roster().market(), kafka, claim("feeds"), tell);
            started(Role.FEEDS, pollers::close, pollers::isRunning);
        }
        startPipeline(roles, kafka);
    }

    private void startPipeline(Set<Role> roles, Brokers kafka) {
        if (roles.contains(Role.JOBS)) {
            var job = new LocalJob(
                    StreamJob.stages(config.fleet(), config.policy()), kafka, claim(Pipeline.FLINK), false);
            started(Role.JOBS, job::close, job::isRunning);
            failures.add(job::failure);
        }
        if (roles.contains(Role.WORKER)) {
            var worker = new Worker(
                    Worker.stages(config.fleet(), config.policy(), false),
                    kafka,
                    claim(Pipeline.WORKER),
                    false,
                    registry);
            started(Role.WORKER, worker::close, worker::isRunning);
            failures.add(worker::failure);
        }
        if (roles.contains(Role.CLOCK)) {
            var clock = new LiveClock(config.fleet(), kafka, InstantSource.system());
            stops.push(new Lags(kafka, registry)::close);
            started(Role.CLOCK, clock::close, clock::isRunning);
        }
    }

    private void monitor(Set<Role> roles) {
        for (Role role : roles) {
            parts.put(role.label(), () -> false);
            Gauge.builder(
                            "headroom.role.up",
                            () -> requireNonNull(parts.get(role.label())).getAsBoolean() ? 1 : 0)
                    .description("Whether a role of this process runs")
                    .tag("role", role.label())
                    .register(registry);
        }
        config.monitor().ifPresent(address -> {
            var monitor = new Monitor(address, this::parts, () -> metrics.get());
            stops.push(monitor::close);
            tell.accept("Health and metrics are at http://%s:%d/."
                    .formatted(address.getAddress().getHostAddress(), monitor.port()));
        });
    }

    /**
     * Reloads changed files, and throws if the Flink job or the worker has failed for good. Call this about every
     * second.
     */
    public void check() {
        revisions.look(bridge);
        failures.stream().flatMap(failure -> failure.get().stream()).findFirst().ifPresent(cause -> {
            throw new IllegalStateException("the pipeline has stopped: " + cause, cause);
        });
    }

    @Override
    public void close() {
        while (!stops.isEmpty()) {
            try {
                stops.pop().run();
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(Roles.class).error("a role did not stop cleanly", e);
            }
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
                    tell.accept("The other roles wait: " + down.getMessage());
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

    private void started(Role role, Runnable stop, BooleanSupplier isRunning) {
        stops.push(() -> {
            parts.put(role.label(), () -> false);
            stop.run();
        });
        parts.put(role.label(), isRunning);
    }

    /**
     * Locks one role's part of the data folder. Each role has its own lock, so several processes can share the folder.
     */
    private Path claim(String part) {
        DataFolder folder = DataFolder.claimed(config.dataDir().resolve(part));
        stops.push(folder::close);
        return folder.path();
    }
}
