package io.headroom.cli.internal.command;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the topics are: on a running broker, or in a data folder. */
final class BrokerOptions {
    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "The address of a Kafka broker. Default: 127.0.0.1:9092.")
    private String address = "127.0.0.1:" + RunConfig.DEFAULT_KAFKA_PORT;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Use the topics in this data folder instead of --kafka. Its demo need not be running.")
    private @Nullable Path dataDir;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Use the broker, TLS settings and login of this live configuration instead of --kafka.")
    private @Nullable Path config;

    void withBrokers(Consumer<KafkaConnection> action) {
        withBrokers(
                config == null
                        ? KafkaConnection.at(address)
                        : RunConfig.read(config).kafka(),
                dataDir,
                action);
    }

    /**
     * Runs an action against the brokers or, if a data folder is given, against the topics in that folder. When no
     * process is using the folder, an embedded broker runs on it for the duration of the action.
     */
    static void withBrokers(KafkaConnection kafka, @Nullable Path dataDir, Consumer<KafkaConnection> action) {
        if (dataDir == null) {
            action.accept(kafka);
            return;
        }
        try (DataFolder folder = DataFolder.openExisting(dataDir)) {
            if (folder.isInUse()) {
                action.accept(KafkaConnection.at(EmbeddedBroker.addressIn(dataDir)));
            } else {
                try (var broker = new EmbeddedBroker(dataDir, Ports.findFree())) {
                    action.accept(broker.kafka());
                }
            }
        }
    }
}
