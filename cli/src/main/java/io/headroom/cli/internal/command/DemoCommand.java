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
        description = "Run Kafka, Flink and the worker against simulated plants and a simulated TSO.")
final class DemoCommand implements Runnable {
    private static final int WEEK_HOURS = 168;

    @Parameters(paramLabel = "FLEET", arity = "0..1", description = "Default: fleets/polder-pool.yaml.")
    private Path fleetFile = InputOptions.shippedFleet("polder-pool.yaml");

    @Option(
            names = "--from",
            paramLabel = "T",
            description = "An ISO instant, or a date at local midnight. Default: where the prices begin.")
    private @Nullable String from;

    @Option(
            names = "--hours",
            paramLabel = "N",
            description = "How long to play. Default: a week, or until the prices end.")
    private @Nullable Double hours;

    @Option(
            names = "--speed",
            paramLabel = "N|max",
            description = "Times real time. Default: 60, once the first activation has come.")
    private @Nullable String speed;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description =
                    "A folder in which to keep the topics and checkpoints. The same command goes on from there. Default: a temporary one.")
    private @Nullable Path dataDir;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The port of the desk. Default: 8080, or any if that is taken.")
    private @Nullable Integer port;

    @Option(
            names = "--kafka-port",
            paramLabel = "P",
            description = "The broker's port. Default: 9092, or any if that is taken.")
    private @Nullable Integer kafkaPort;

    @Option(
            names = "--modbus-port",
            paramLabel = "P",
            description = "Put the plants on a Modbus TCP server, and steer them through the bridge.")
    private @Nullable Integer modbusPort;

    @Option(names = "--opcua-port", paramLabel = "P", description = "The same on an OPC UA server.")
    private @Nullable Integer opcUaPort;

    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Mixin
    private final FaultInjectionOptions faults = new FaultInjectionOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputOptions.readFleet(fleetFile);
        Scenario scenario = scenario(fleet);
        scenario.requireData(fleet, Strategy.ALL_MARKETS);
        MarketPolicy marketPolicy = scenario.policy(Strategy.ALL_MARKETS);
        int deskPort = Ports.pick("--port", port, 8080);
        int brokerPort = Ports.pick("--kafka-port", kafkaPort, RunConfig.DEFAULT_KAFKA_PORT);
        PrintWriter words = commandOutput.text();
        double pace = Pacer.parseSpeed(speed);
        try (var stop = new StopSignal();
                var folder = dataDir == null ? DataFolder.temporary() : DataFolder.ofDemo(dataDir, identity())) {
            var pacer = new Pacer(pace, speed == null, stop);
            words.printf(
                    "%s, on %s, from %s to %s. Plants and TSO are simulated.%n",
                    fleet.definition().name(),
                    inputOptions.hasSeries()
                            ? scenario.data().source()
                            : SyntheticWetWeek.LABEL + " (seed " + faults.seed() + "; no figure in it is real)",
                    scenario.start(),
                    scenario.end());
            var narrator = new Narrator(words, fleet.market().zone());

            ReplayResult replayResult;
            long checkpoints;
            try (WiredPlants wired = startDeviceServers(fleet, scenario, folder.path());
                    var broker = new EmbeddedBroker(folder.path(), brokerPort);
                    var demoServices = new DemoServices(
                            fleet,
                            marketPolicy,
                            broker.kafka(),
                            folder.path(),
                            deskPort,
                            pacer.staleAfter(),
                            words,
                            stop::throwIfRequested)) {
                demoServices.startOrResume(scenario.start());
                replayResult = Replay.run(
                        fleet,
                        marketPolicy,
                        scenario,
                        demoServices,
                        wired == null ? new DirectFieldLink(fleet, scenario) : wired,
                        Double.isInfinite(pace),
                        (now, records, plants) -> {
                            if (demoServices.advanceCatchUp(now, scenario.end())) {
                                narrator.countSilently(records);
                            } else {
                                narrator.narrate(now, records);
                                pacer.awaitNextMinute(records);
                            }
                        });
                checkpoints = demoServices.completedCheckpoints();
            }
            printSummary(
                    new RunSummary(
                            replayResult,
                            InMemoryReplay.startReferenceRun(fleet, scenario).join()),
                    replayResult,
                    checkpoints,
                    scenario);
        } catch (CancellationException stopped) {
            words.println("Stopped.");
            commandOutput.printJson(Map.of("stopped", true));
        }
    }

    /**
     * Describes the options and input files that determine the demo's records. The description is stored in the data
     * folder, and a demo may resume only a folder with an equal one.
     */
    private String identity() {
        Set<String> free = Set.of("--data-dir", "--port", "--kafka-port", "--speed", "--json");
        String options = requireNonNull(spec).commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !free.contains(option.longestName()))
                .map(option -> " " + option.longestName() + " " + String.join(" ", option.originalStringValues()))
                .sorted()
                .collect(Collectors.joining());
        return "%s%s, from files with the checksum %x"
                .formatted(
                        fleetFile.getFileName(),
                        options,
                        Checksums.of(Stream.concat(Stream.of(fleetFile), inputOptions.seriesFiles().stream())));
    }

    private void printSummary(RunSummary runSummary, ReplayResult replayResult, long checkpoints, Scenario scenario) {
        runSummary.print(commandOutput.text());
        commandOutput
                .text()
                .printf(
                        "%,d commands went through Kafka, and Flink completed %d checkpoints%n",
                        replayResult.commands(), checkpoints);
        Map<String, Object> fields = runSummary.fields();
        fields.put("checkpoints", checkpoints);
        fields.put("data", scenario.data().source());
        commandOutput.printJson(fields);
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
            throw new BadInputException("--opcua-port: it must differ from --modbus-port");
        }
        if (Files.exists(folder.resolve("bridge"))) {
            throw new BadInputException(folder + ": a demo over Modbus or OPC UA cannot go on; name a new folder");
        }
        var wired = new WiredPlants(fleet, scenario, modbus, opcUa, Quarters.SECONDS, folder.resolve("bridge"));
        modbus.ifPresent(port -> commandOutput
                .text()
                .printf(
                        "The plants are Modbus units at 127.0.0.1:%d, from 1, and after them the TSO's gateways.%n",
                        port));
        opcUa.ifPresent(port -> commandOutput.text().printf("The plants are at opc.tcp://127.0.0.1:%d.%n", port));
        return wired;
    }

    private Scenario scenario(FleetIndex fleet) {
        int quarters = InputOptions.hoursToQuarters("--hours", hours == null ? WEEK_HOURS : hours);
        if (!inputOptions.hasSeries()) {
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
        SeriesSet data = inputOptions.readSeries(fleet);
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        long first = from == null ? prices.firstQuarter() : InputOptions.parseQuarter("--from", from, fleet);
        return faults.scenario(
                data,
                inputOptions.recordedBalanceDelta(),
                first,
                hours == null && first < prices.endQuarter()
                        ? Math.min(prices.endQuarter(), first + quarters)
                        : first + quarters,
                false);
    }
}
