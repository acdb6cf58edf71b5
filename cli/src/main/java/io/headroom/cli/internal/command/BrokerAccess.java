package io.headroom.cli.internal.command;

import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the topics are: on a running broker, or in a data folder. */
final class BrokerAccess {
    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "The broker. Default: 127.0.0.1:9092.")
    private String address = "127.0.0.1:" + EmbeddedBroker.USUAL_PORT;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The data folder of a demo, running or not, instead.")
    private @Nullable Path dataDir;

    /** Starts a broker on the folder for the time being, if none runs on it. */
    void use(Consumer<String> withAddress) {
        if (dataDir == null) {
            withAddress.accept(address);
            return;
        }
        try (DataFolder folder = DataFolder.existing(dataDir)) {
            if (folder.isInUse()) {
                withAddress.accept(EmbeddedBroker.addressIn(dataDir));
            } else {
                try (var broker = new EmbeddedBroker(dataDir, Ports.free())) {
                    withAddress.accept(broker.address());
                }
            }
        }
    }
}
