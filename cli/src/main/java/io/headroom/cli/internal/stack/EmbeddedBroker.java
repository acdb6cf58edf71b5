package io.headroom.cli.internal.stack;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.schemas.Topic;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka broker (KRaft) on loopback. */
public final class EmbeddedBroker implements AutoCloseable {

    private static final String ADDRESS_FILE = "broker-address";

    private final KafkaRaftServer server;
    private final KafkaConnection kafka;

    /** Starts a broker with the default settings, and creates any of Headroom's topics that it lacks. */
    public EmbeddedBroker(Path dataDir, int port) {
        this(dataDir, KafkaConnection.at("127.0.0.1:" + port), Map.of());
        TopicAdmin.createTopics(kafka, List.of(Topic.values()), TopicAdmin.DEFAULT_TIMEOUT_MS);
    }

    /** Starts a broker with some of its default settings overridden. The caller prepares the topics. */
    public EmbeddedBroker(Path dataDir, KafkaConnection kafka, Map<String, String> overrides) {
        this.kafka = kafka;
        String address = kafka.address();
        Path logDir = dataDir.resolve("kafka").toAbsolutePath();
        try {
            // The address file is written after formatting, so a formatting that was interrupted is done again.
            if (!Files.exists(logDir.resolve("meta.properties"))
                    || !(Files.exists(dataDir.resolve(ADDRESS_FILE))
                            || Files.exists(logDir.resolve("__cluster_metadata-0")))) {
                Files.deleteIfExists(logDir.resolve("meta.properties"));
                new Formatter()
                        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                        .setNodeId(1)
                        .setClusterId(Uuid.randomUuid().toString())
                        .addDirectory(logDir.toString())
                        .setMetadataLogDirectory(logDir.toString())
                        .setControllerListenerName("CONTROLLER")
                        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                        .run();
            }
            Files.writeString(dataDir.resolve(ADDRESS_FILE), address);
        } catch (Exception e) {
            throw new IllegalStateException("cannot prepare " + logDir + ": " + e, e);
        }
        Properties settings = settings(logDir, address);
        settings.putAll(overrides);
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
    }

    /** The address of the broker that last started on this data folder. */
    public static String addressIn(Path dataDir) {
        try {
            return Files.readString(dataDir.resolve(ADDRESS_FILE));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public KafkaConnection kafka() {
        return kafka;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Properties settings(Path logDir, String address) {
        String controller = "127.0.0.1:" + Ports.findFree();
        var settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("log.dirs", logDir.toString());
        settings.put("auto.create.topics.enable", "false");
        for (String setting : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.num.partitions",
                "transaction.state.log.min.isr",
                "num.network.threads")) {
            settings.put(setting, "1");
        }
        settings.put("num.io.threads", "2");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        settings.put("log.index.size.max.bytes", Integer.toString(1 << 20));
        settings.put("message.max.bytes", Integer.toString(Topic.MAX_RECORD_BYTES));
        // A broker that restarts after a kill cannot register until its previous session has timed out.
        settings.put("broker.session.timeout.ms", "4000");
        settings.put("broker.heartbeat.interval.ms", "500");
        return settings;
    }
}
