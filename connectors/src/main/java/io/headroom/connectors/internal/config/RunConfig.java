package io.headroom.connectors.internal.config;

import static java.util.Objects.requireNonNull;

import io.headroom.connectors.internal.bridge.BridgeSettings;
import io.headroom.connectors.internal.feeds.Feed;
import io.headroom.connectors.internal.feeds.FeedList;
import io.headroom.connectors.internal.fleet.WatchedFleet;
import io.headroom.connectors.internal.yaml.Field;
import io.headroom.connectors.internal.yaml.Section;
import io.headroom.connectors.internal.yaml.YamlTree;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.schemas.internal.kafka.Brokers;
import io.headroom.schemas.internal.kafka.Cluster;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/**
 * What a configuration file says, as docs/running.md describes it. The parts of the desk, the bridge and the feeds are
 * read only when asked for, since another role's machine does not have their secrets.
 *
 * @param brokerPort that of the embedded broker; empty with a Kafka of the user's own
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
        // A misspelt key is refused by every role.
        config.desk();
        config.monitor();
        return config;
    }

    public Roster roster() {
        return fleet.get();
    }

    /** Where relative paths start. */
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

    /** Each call of the supplier reads the file again, for the fleet as it is then. */
    public Optional<Supplier<BridgeSettings>> bridge() {
        return root.find("bridge")
                .map(field -> () -> BridgeSettings.read(root(file).get("bridge"), roster(), folder()));
    }

    public Optional<Supplier<List<Feed>>> feeds() {
        return root.find("feeds").map(field -> () -> FeedList.read(field, folder(), roster().market()));
    }

    /** Creates the topics that are missing, and refuses those that do not fit. */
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
