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
@CommandLine.Command(name = "run", description = "Run live until Ctrl-C, on the embedded broker or on your own Kafka.")
final class RunCommand implements Runnable {
    @Parameters(paramLabel = "CONFIG", description = "The live configuration, a YAML file; see docs/running.md.")
    private Path file = Path.of("");

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            split = ",",
            description =
                    "The roles of this process, separated by commas: bridge, broker, desk, feeds, jobs, worker, clock. Default: all that are configured.")
    private List<String> roles = List.of();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        RunConfig config = RunConfig.read(file);
        Set<ProcessRole> wanted = roles.isEmpty()
                ? ProcessRole.defaultsFor(config)
                : roles.stream().map(ProcessRole::named).collect(Collectors.toCollection(TreeSet::new));
        Consumer<String> log = "json".equals(System.getenv("HEADROOM_LOG_FORMAT"))
                ? LoggerFactory.getLogger("headroom")::info
                : output.text()::println;
        try (var stop = new StopSignal();
                var supervisor = new RoleSupervisor(config, log)) {
            supervisor.start(wanted, stop::throwIfRequested);
            log.accept("%s is live, with the roles %s. Press Ctrl-C to stop."
                    .formatted(
                            config.fleetIndex().definition().name(),
                            wanted.stream().map(ProcessRole::label).collect(Collectors.joining(", "))));
            while (true) {
                stop.sleep(Duration.ofSeconds(1).toNanos());
                supervisor.supervise();
            }
        } catch (CancellationException stopped) {
            log.accept("Stopped.");
            output.printJson(Map.of("stopped", true));
        }
    }
}
