package io.headroom.cli.internal.command;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the topics are: on a running broker, or in a data folder. */
final class BrokerAccess {
    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "The broker. Default: 127.0.0.1:9092.")
    private String address = "127.0.0.1:" + RunConfig.USUAL_KAFKA_PORT;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The data folder of a demo, running or not, instead.")
    private @Nullable Path dataDir;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A live configuration instead, for its broker, TLS and login.")
    private @Nullable Path config;

    void use(Consumer<Brokers> user) {
        use(config == null ? Brokers.at(address) : RunConfig.read(config).brokers(), dataDir, user);
    }

    /**
     * Runs an action against the brokers or, if a data folder is given, against the topics in that folder. When no
     * process is using the folder, an embedded broker runs on it for the duration of the action.
     */
    static void use(Brokers brokers, @Nullable Path dataDir, Consumer<Brokers> user) {
        if (dataDir == null) {
            user.accept(brokers);
            return;
        }
        try (DataFolder folder = DataFolder.existing(dataDir)) {
            if (folder.isInUse()) {
                user.accept(Brokers.at(EmbeddedBroker.addressIn(dataDir)));
            } else {
                try (var broker = new EmbeddedBroker(dataDir, Ports.free())) {
                    user.accept(broker.brokers());
                }
            }
        }
    }
}
