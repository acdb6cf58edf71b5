package io.headroom.cli.internal.command;

import io.headroom.cli.internal.demo.StopSignal;
import io.headroom.cli.internal.live.ProcessRole;
import io.headroom.cli.internal.live.RoleSupervisor;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code run} command: runs Headroom live until the process is stopped. */
@CommandLine.Command(name = "run", description = "Run live, on the embedded broker or your own Kafka, until Ctrl-C.")
final class RunCommand implements Runnable {
    @Parameters(paramLabel = "CONFIG", description = "A YAML file; see docs/running.md.")
    private Path file = Path.of("");

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            split = ",",
            description = "bridge, broker, desk, feeds, jobs, worker or clock. Default: all.")
    private List<String> roles = List.of();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        RunConfig config = RunConfig.read(file);
        Set<ProcessRole> wanted = roles.isEmpty()
                ? ProcessRole.defaultsFor(config)
                : roles.stream().map(ProcessRole::named).collect(Collectors.toCollection(TreeSet::new));
        Consumer<String> tell = "json".equals(System.getenv("HEADROOM_LOG_FORMAT"))
                ? LoggerFactory.getLogger("headroom")::info
                : commandOutput.text()::println;
        try (var stop = new StopSignal();
                var running = new RoleSupervisor(config, tell)) {
            running.start(wanted, stop::throwIfRequested);
            tell.accept("%s is live, as %s. Ctrl-C stops."
                    .formatted(
                            config.fleetIndex().definition().name(),
                            wanted.stream().map(ProcessRole::label).collect(Collectors.joining(", "))));
            while (true) {
                stop.sleep(Duration.ofSeconds(1).toNanos());
                running.supervise();
            }
        } catch (CancellationException stopped) {
            tell.accept("Stopped.");
            commandOutput.printJson(Map.of("stopped", true));
        }
    }
}
