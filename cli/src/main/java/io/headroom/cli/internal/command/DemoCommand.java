package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.internal.demo.DemoServices;
import io.headroom.cli.internal.demo.Narrator;
import io.headroom.cli.internal.demo.Pacer;
import io.headroom.cli.internal.demo.StopSignal;
import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.wire.WiredPlants;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.Checksums;
import io.headroom.simulator.internal.replay.DirectFieldLink;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SyntheticWetWeek;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code demo} command: runs the whole pipeline in this JVM, against simulated plants and markets. */
@CommandLine.Command(
        name = "demo",
        description =
                "Run the whole system in one process, against simulated plants and markets, and print what happens.")
final class DemoCommand implements Runnable {
    private static final int WEEK_HOURS = 168;

    @Parameters(paramLabel = "FLEET", arity = "0..1", description = "The fleet file. Default: fleets/polder-pool.yaml.")
    private Path fleetFile = InputOptions.shippedFleet("polder-pool.yaml");

    @Option(
            names = "--from",
            paramLabel = "T",
            description = "The start, as an ISO instant or a local date. Default: the first price.")
    private @Nullable String from;

    @Option(
            names = "--hours",
            paramLabel = "N",
            description = "How many hours to simulate. Default: a week, or less if the prices end sooner.")
    private @Nullable Double hours;

    @Option(
            names = "--speed",
            paramLabel = "N|max",
            description =
                    "The speed, as a multiple of real time. Default: max until the first aFRR activation, and then 60.")
    private @Nullable String speed;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description =
                    "Keep the topics and checkpoints in this folder, so that repeating the command resumes the demo. Default: a temporary folder.")
    private @Nullable Path dataDir;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The port of the web desk. Default: 8080, or any free port if that is taken.")
    private @Nullable Integer port;

    @Option(
            names = "--kafka-port",
            paramLabel = "P",
            description = "The port of the Kafka broker. Default: 9092, or any free port if that is taken.")
    private @Nullable Integer kafkaPort;

    @Option(
            names = "--modbus-port",
            paramLabel = "P",
            description = "Serve the plants over Modbus TCP on this port, and steer them through the SCADA bridge.")
    private @Nullable Integer modbusPort;

    @Option(
            names = "--opcua-port",
            paramLabel = "P",
            description = "Serve the plants over OPC UA on this port, and steer them through the SCADA bridge.")
    private @Nullable Integer opcUaPort;

    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private final InputOptions inputs = new InputOptions();

    @Mixin
    private final FaultInjectionOptions faults = new FaultInjectionOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputs.readFleet(fleetFile);
        Scenario scenario = scenario(fleet);
        scenario.requireData(fleet, Strategy.ALL_MARKETS);
        MarketPolicy policy = scenario.policy(Strategy.ALL_MARKETS);
        int deskPort = Ports.pick("--port", port, 8080);
        int brokerPort = Ports.pick("--kafka-port", kafkaPort, RunConfig.DEFAULT_KAFKA_PORT);
        PrintWriter out = output.text();
        double pace = Pacer.parseSpeed(speed);
        try (var stop = new StopSignal();
                var folder = dataDir == null ? DataFolder.temporary() : DataFolder.ofDemo(dataDir, identity())) {
            var pacer = new Pacer(pace, speed == null, stop);
            out.printf(
                    "%s, on %s, from %s to %s. Plants and TSO are simulated.%n",
                    fleet.definition().name(),
                    inputs.hasSeries()
                            ? scenario.data().source()
                            : SyntheticWetWeek.LABEL + " (seed " + faults.seed() + "; no figure in it is real)",
                    scenario.start(),
                    scenario.end());
            var narrator = new Narrator(out, fleet);

            ReplayResult replayResult;
            long checkpoints;
            try (WiredPlants wired = startDeviceServers(fleet, scenario, folder.path());
                    var broker = new EmbeddedBroker(folder.path(), brokerPort);
                    var services = new DemoServices(
                            fleet,
                            policy,
                            broker.kafka(),
                            folder.path(),
                            deskPort,
                            pacer.staleAfter(),
                            out,
                            stop::throwIfRequested)) {
                services.startOrResume(scenario.start(), folder.wasUsedBefore());
                replayResult = Replay.run(
                        fleet,
                        policy,
                        scenario,
                        services,
                        wired == null ? new DirectFieldLink(fleet, scenario) : wired,
                        Double.isInfinite(pace),
                        (now, records, plants) -> {
                            if (services.advanceCatchUp(now, scenario.end())) {
                                narrator.countSilently(records);
                            } else {
                                narrator.narrate(now, records);
                                pacer.awaitNextMinute(records);
                            }
                        });
                checkpoints = services.completedCheckpoints();
            }
            printSummary(
                    new RunSummary(
                            replayResult,
                            InMemoryReplay.startReferenceRun(fleet, scenario).join()),
                    replayResult,
                    checkpoints,
                    scenario);
        } catch (CancellationException stopped) {
            out.println("Stopped.");
            output.printJson(Map.of("stopped", true));
        }
    }

    /**
     * Describes the options and input files that determine the demo's records. The description is stored in the data
     * folder, and a demo may resume only a folder with an equal one.
     */
    private String identity() {
        Set<String> irrelevant = Set.of("--data-dir", "--port", "--kafka-port", "--speed", "--json");
        String options = requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !irrelevant.contains(option.longestName()))
                .map(option -> " " + option.longestName() + " " + String.join(" ", option.originalStringValues()))
                .sorted()
                .collect(Collectors.joining());
        return "%s%s, from files with the checksum %x"
                .formatted(
                        fleetFile.getFileName(),
                        options,
                        Checksums.of(Stream.concat(Stream.of(fleetFile), inputs.seriesFiles().stream())));
    }

    private void printSummary(RunSummary summary, ReplayResult replayResult, long checkpoints, Scenario scenario) {
        summary.print(output.text());
        output.text()
                .printf(
                        "%,d commands went through Kafka, and Flink completed %d checkpoints%n",
                        replayResult.commands(), checkpoints);
        Map<String, Object> fields = summary.fields();
        fields.put("checkpoints", checkpoints);
        fields.put("data", scenario.data().source());
        output.printJson(fields);
    }

    private @Nullable WiredPlants startDeviceServers(FleetIndex fleet, Scenario scenario, Path folder) {
        if (modbusPort == null && opcUaPort == null) {
            return null;
        }
        OptionalInt modbus =
                modbusPort == null ? OptionalInt.empty() : OptionalInt.of(Ports.pick("--modbus-port", modbusPort, 0));
        OptionalInt opcUa =
                opcUaPort == null ? OptionalInt.empty() : OptionalInt.of(Ports.pick("--opcua-port", opcUaPort, 0));
        if (modbus.equals(opcUa)) {
            throw new BadInputException("--opcua-port: the port must differ from --modbus-port");
        }
        if (Files.exists(folder.resolve("bridge"))) {
            throw new BadInputException(folder + ": a demo over Modbus or OPC UA cannot be resumed; name a new folder");
        }
        var wired = new WiredPlants(fleet, scenario, modbus, opcUa, Quarters.SECONDS, folder.resolve("bridge"));
        modbus.ifPresent(port -> output.text()
                .printf(
                        "The plants are Modbus units at 127.0.0.1:%d, numbered from 1. The TSO's gateways have the next numbers.%n",
                        port));
        opcUa.ifPresent(port -> output.text().printf("The plants are at opc.tcp://127.0.0.1:%d.%n", port));
        return wired;
    }

    private Scenario scenario(FleetIndex fleet) {
        int quarters = InputOptions.hoursToQuarters("--hours", hours == null ? WEEK_HOURS : hours);
        if (!inputs.hasSeries()) {
            long first = from == null
                    ? Quarters.of(SyntheticWetWeek.START)
                    : InputOptions.parseQuarter("--from", from, fleet);
            return faults.scenario(
                    SyntheticWetWeek.generate(faults.seed(), first, first + quarters),
                    List.of(),
                    first,
                    first + quarters,
                    false);
        }
        SeriesSet data = inputs.readSeries(fleet);
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        long first = from == null ? prices.firstQuarter() : InputOptions.parseQuarter("--from", from, fleet);
        return faults.scenario(
                data,
                inputs.recordedBalanceDelta(),
                first,
                hours == null && first < prices.endQuarter()
                        ? Math.min(prices.endQuarter(), first + quarters)
                        : first + quarters,
                false);
    }
}
