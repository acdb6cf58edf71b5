package io.headroom.settings.internal.config;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.settings.internal.fleet.WatchedFleet;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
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
        Path file,
        YamlSection root,
        WatchedFleet fleetSource,
        MarketPolicy marketPolicy,
        KafkaConnection kafka,
        OptionalInt brokerPort) {
    public static final int DEFAULT_KAFKA_PORT = 9092;
    public static final int MAX_PORT = 0xffff;

    public static RunConfig read(Path file) {
        YamlSection root = readRoot(file);
        WatchedFleet fleet = WatchedFleet.open(root.get("fleet").existingFile(folder(file)));
        YamlSection kafka = root.section("kafka", "bootstrap_servers", "port", "tls", "sasl", "partitions");
        boolean isOwn = kafka.atMostOneOf("bootstrap_servers", "port")
                .filter("bootstrap_servers"::equals)
                .isPresent();
        int port = kafka.integer("port", 1, MAX_PORT, DEFAULT_KAFKA_PORT);
        var config = new RunConfig(
                file,
                root,
                fleet,
                readPolicy(root),
                KafkaConfigReader.read(kafka, "127.0.0.1:" + port, folder(file)),
                isOwn ? OptionalInt.empty() : OptionalInt.of(port));
        // Parsed here only so that every role refuses a misspelt key in these parts.
        config.desk();
        config.monitorAddress();
        return config;
    }

    public FleetIndex fleetIndex() {
        return fleetSource.get();
    }

    /** The folder of the configuration file, against which its relative paths are resolved. */
    public Path folder() {
        return folder(file);
    }

    public Path dataDir() {
        return root.find("data_dir").map(field -> field.path(folder())).orElse(folder().resolve("headroom-data"));
    }

    public YamlSection desk() {
        return root.section("desk", "name", "host", "port", "open_reads", "users");
    }

    public Optional<InetSocketAddress> monitorAddress() {
        return root.find("monitor")
                .map(field -> field.section("host", "port"))
                .map(monitor -> new InetSocketAddress(
                        monitor.find("host").map(YamlField::hostAddress).orElse(InetAddress.getLoopbackAddress()),
                        monitor.get("port").integer(0, MAX_PORT)));
    }

    /** The bridge's part of the file as it was at the start; empty if the file has none. */
    public Optional<YamlField> bridge() {
        return root.find("bridge");
    }

    /** Reads the bridge's part from the file again, since a change of the fleet may come with new tag maps. */
    public YamlField rereadBridge() {
        return readRoot(file).get("bridge");
    }

    /** The part of the file that lists the feeds; empty if the file has none. */
    public Optional<YamlField> feeds() {
        return root.find("feeds");
    }

    /** Creates the topics that are missing, and refuses an existing topic whose settings do not fit the catalogue. */
    public void prepareTopics() {
        TopicAdmin.prepare(kafka).stream().findFirst().ifPresent(fault -> {
            throw new BadInputException("kafka: " + fault);
        });
    }

    private static YamlSection readRoot(Path file) {
        return new YamlField("the configuration", YamlTree.read(file))
                .section("fleet", "data_dir", "strategy", "intraday", "kafka", "monitor", "desk", "bridge", "feeds");
    }

    private static Path folder(Path file) {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    private static MarketPolicy readPolicy(YamlSection config) {
        Strategy strategy = switch (config.find("strategy")
                .map(field -> field.choice(List.of("least-energy", "spot", "all-markets")))
                .orElse("all-markets")) {
            case "least-energy" -> Strategy.LEAST_ENERGY;
            case "spot" -> Strategy.SPOT;
            default -> Strategy.ALL_MARKETS;
        };
        boolean trades = strategy != Strategy.LEAST_ENERGY;
        return new MarketPolicy(strategy, trades, trades && config.flag("intraday", false), trades);
    }
}
