package io.headroom.cli.internal.live;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.connectors.internal.bridge.BridgeSettings;
import io.headroom.connectors.internal.bridge.LiveBridge;
import io.headroom.connectors.internal.clock.LiveClock;
import io.headroom.connectors.internal.feeds.Feed;
import io.headroom.connectors.internal.feeds.LiveFeeds;
import io.headroom.desk.internal.Desk;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.jobs.internal.flink.LocalJob;
import io.headroom.schemas.internal.kafka.Clients;
import io.headroom.worker.internal.streams.Worker;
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
import org.slf4j.LoggerFactory;

/** The roles of one process. They stop in the reverse of the order in which they started. */
public final class Roles implements AutoCloseable {
    private final RunConfig config;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final Map<String, BooleanSupplier> parts = new ConcurrentHashMap<>();
    private final List<Supplier<Optional<Throwable>>> failures = new ArrayList<>();
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    public Roles(RunConfig config) {
        this.config = config;
    }

    /**
     * Starts them in order; close it even if this throws.
     *
     * @param tell gets a line for each role that has an address, and for the alarms of a bridge
     * @param whileWaiting called while Kafka is awaited; it throws to give up */
    public void start(Set<Role> roles, Consumer<String> tell, Runnable whileWaiting) {
        BridgeSettings plants = !roles.contains(Role.BRIDGE)
                ? null
                : config.bridge()
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no bridge"))
                        .get();
        List<Feed> feeds = !roles.contains(Role.FEEDS)
                ? null
                : config.feeds()
                        .orElseThrow(() -> new BadInputException("--role: the configuration has no feeds"))
                        .get();
        DeskSettings desk = roles.contains(Role.DESK) ? config.desk().get() : null;
        if (desk != null) {
            Ports.require("desk", desk.address(), desk.port());
        }
        roles.stream().filter(role -> role != Role.DESK).forEach(role -> parts.put(role.label(), () -> false));
        String kafka = config.bootstrapServers();
        if (plants != null) {
            var bridge = new LiveBridge(plants, kafka, claim("bridge"), InstantSource.system(), tell);
            started(Role.BRIDGE, bridge::close, bridge::isRunning);
        }
        if (roles.contains(Role.BROKER)) {
            int port = config.brokerPort()
                    .orElseThrow(() -> new BadInputException(
                            "--role: there is no broker to start, since kafka.bootstrap_servers is set"));
            Path folder = claim("");
            Ports.require("kafka", InetAddress.getLoopbackAddress(), port);
            started(Role.BROKER, new EmbeddedBroker(folder, port)::close, () -> true);
            tell.accept("Kafka is at " + kafka + ".");
        } else if (!roles.equals(Set.of(Role.BRIDGE))) {
            awaitKafka(plants != null, whileWaiting);
        }
        if (desk != null) {
            var running =
                    new Desk(desk, config.roster(), config.policy(), kafka, claim(desk.name()), registry, this::parts);
            stops.push(running::close);
            tell.accept("The desk is at http://%s:%d/".formatted(desk.address().getHostAddress(), running.port()));
        }
        if (feeds != null) {
            var pollers = new LiveFeeds(feeds, config.roster().market(), kafka, claim("feeds"), tell);
            started(Role.FEEDS, pollers::close, pollers::isRunning);
        }
        startPipeline(roles, kafka);
    }

    private void startPipeline(Set<Role> roles, String kafka) {
        if (roles.contains(Role.JOBS)) {
            var job = new LocalJob(config.roster(), config.policy(), kafka, claim("flink"), false);
            started(Role.JOBS, job::close, job::isRunning);
            failures.add(job::failure);
        }
        if (roles.contains(Role.WORKER)) {
            var worker = new Worker(config.roster(), config.policy(), kafka, claim("worker"), false);
            started(Role.WORKER, worker::close, worker::isRunning);
            failures.add(worker::failure);
        }
        if (roles.contains(Role.CLOCK)) {
            var clock = new LiveClock(config.roster().poolIds(), kafka);
            started(Role.CLOCK, clock::close, clock::isRunning);
        }
    }

    /** Throws if a role has stopped for good. */
    public void check() {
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

    /** Giving up would stop a bridge that is steering. */
    private void awaitKafka(boolean hasBridge, Runnable whileWaiting) {
        while (true) {
            try {
                Clients.createTopics(config.bootstrapServers());
                Clients.topicFaults(config.bootstrapServers()).stream()
                        .findFirst()
                        .ifPresent(fault -> {
                            throw new BadInputException("kafka: " + fault);
                        });
                return;
            } catch (IllegalStateException down) {
                if (!hasBridge) {
                    throw down;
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

    /** Each role locks its own part of the data folder, so that several processes can share one. */
    private Path claim(String part) {
        DataFolder folder = DataFolder.claimed(config.dataDir().resolve(part));
        stops.push(folder::close);
        return folder.path();
    }
}
