package io.headroom.settings.internal.config;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.Cluster;
import io.headroom.settings.internal.fleet.WatchedFleet;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.YamlTree;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The configuration file of a live run, which docs/running.md describes. The desk, the bridge and the feeds each parse
 * their own part, and only where they run, because the machine of another role does not have their secrets.
 *
 * @param brokerPort the port of the embedded broker; empty if the file names an external Kafka cluster
 */
public record RunConfig(
        Path file, Section root, WatchedFleet fleet, Policy policy, Brokers brokers, OptionalInt brokerPort) {
    public static final int USUAL_KAFKA_PORT = 9092;
    public static final int HIGHEST_PORT = 0xffff;

    public static RunConfig read(Path file) {
        Section root = root(file);
        WatchedFleet fleet = WatchedFleet.open(root.get("fleet").file(folder(file)));
        Section kafka = root.section("kafka", "bootstrap_servers", "port", "tls", "sasl", "partitions");
        boolean isOwn = kafka.atMostOneOf("bootstrap_servers", "port")
                .filter("bootstrap_servers"::equals)
                .isPresent();
        int port = kafka.whole("port", 1, HIGHEST_PORT, USUAL_KAFKA_PORT);
        var config = new RunConfig(
                file,
                root,
                fleet,
                policy(root),
                BrokerConfig.read(kafka, "127.0.0.1:" + port, folder(file)),
                isOwn ? OptionalInt.empty() : OptionalInt.of(port));
        // Parsed here only so that every role refuses a misspelt key in these parts.
        config.desk();
        config.monitor();
        return config;
    }

    public Roster roster() {
        return fleet.get();
    }

    /** The folder of the configuration file, against which its relative paths are resolved. */
    public Path folder() {
        return folder(file);
    }

    public Path dataDir() {
        return root.find("data_dir").map(field -> field.path(folder())).orElse(folder().resolve("headroom-data"));
    }

    public Section desk() {
        return root.section("desk", "name", "host", "port", "open_reads", "users");
    }

    public Optional<InetSocketAddress> monitor() {
        return root.find("monitor")
                .map(field -> field.section("host", "port"))
                .map(monitor -> new InetSocketAddress(
                        monitor.find("host").map(Field::address).orElse(InetAddress.getLoopbackAddress()),
                        monitor.get("port").whole(0, HIGHEST_PORT)));
    }

    /** The bridge's part of the file as it was at the start; empty if the file has none. */
    public Optional<Field> bridge() {
        return root.find("bridge");
    }

    /** Reads the bridge's part from the file again, since a change of the fleet may come with new tag maps. */
    public Field rereadBridge() {
        return root(file).get("bridge");
    }

    /** The part of the file that lists the feeds; empty if the file has none. */
    public Optional<Field> feeds() {
        return root.find("feeds");
    }

    /** Creates the topics that are missing, and refuses an existing topic whose settings do not fit the catalogue. */
    public void prepareTopics() {
        Cluster.prepare(brokers).stream().findFirst().ifPresent(fault -> {
            throw new BadInputException("kafka: " + fault);
        });
    }

    private static Section root(Path file) {
        return new Field("the configuration", YamlTree.read(file))
                .section("fleet", "data_dir", "strategy", "intraday", "kafka", "monitor", "desk", "bridge", "feeds");
    }

    private static Path folder(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private static Policy policy(Section config) {
        Strategy strategy = switch (config.find("strategy")
                .map(field -> field.choice(List.of("least-energy", "spot", "all-markets")))
                .orElse("all-markets")) {
            case "least-energy" -> Strategy.LEAST_ENERGY;
            case "spot" -> Strategy.SPOT;
            default -> Strategy.ALL_MARKETS;
        };
        boolean trades = strategy != Strategy.LEAST_ENERGY;
        return new Policy(strategy, trades, trades && config.flag("intraday", false), trades);
    }
}
