package io.headroom.cli.internal.stack;

import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.kafka.Clients;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real one-node Kafka broker (KRaft) on loopback, with the catalogue's topics. */
public final class EmbeddedBroker implements AutoCloseable {
    public static final int USUAL_PORT = 9092;

    private static final String ADDRESS_FILE = "broker-address";

    private final KafkaRaftServer server;
    private final String address;

    public EmbeddedBroker(Path dataDir, int port) {
        address = "127.0.0.1:" + port;
        Path logDir = dataDir.resolve("kafka").toAbsolutePath();
        try {
            if (!Files.exists(logDir.resolve("meta.properties"))) {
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
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings(logDir, address), false), Time.SYSTEM);
        server.startup();
        Clients.createTopics(address);
    }

    /** Where the broker that last ran on this folder listens. */
    public static String addressIn(Path dataDir) {
        try {
            return Files.readString(dataDir.resolve(ADDRESS_FILE));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Properties settings(Path logDir, String address) {
        String controller = "127.0.0.1:" + Ports.free();
        var settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.put("log.dirs", logDir.toString());
        settings.put("auto.create.topics.enable", "false");
        for (String one : List.of(
                "offsets.topic.replication.factor",
                "offsets.topic.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.num.partitions",
                "transaction.state.log.min.isr",
                "num.network.threads")) {
            settings.put(one, "1");
        }
        settings.put("num.io.threads", "2");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        settings.put("log.index.size.max.bytes", Integer.toString(1 << 20));
        settings.put("message.max.bytes", Integer.toString(Topic.MAX_RECORD_BYTES));
        // After a kill, the broker waits this long for its own earlier self.
        settings.put("broker.session.timeout.ms", "4000");
        settings.put("broker.heartbeat.interval.ms", "500");
        return settings;
    }
}
