package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.backtest.internal.run.Backtests;
import io.headroom.cli.internal.demo.Narrator;
import io.headroom.cli.internal.demo.Pacer;
import io.headroom.cli.internal.demo.Show;
import io.headroom.cli.internal.demo.StopSignal;
import io.headroom.cli.internal.stack.DataFolder;
import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.wire.WiredPlants;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.text.Checksums;
import io.headroom.simulator.internal.replay.DirectWiring;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.WetWeek;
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
    private Path fleetFile = Inputs.example("polder-pool.yaml");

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
    private final Inputs inputs = new Inputs();

    @Mixin
    private final Trouble trouble = new Trouble();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Roster roster = inputs.fleet(fleetFile);
        Scenario scenario = scenario(roster);
        scenario.require(roster, Strategy.ALL_MARKETS);
        Policy policy = scenario.policy(Strategy.ALL_MARKETS);
        int deskPort = Ports.pick("--port", port, 8080);
        int brokerPort = Ports.pick("--kafka-port", kafkaPort, RunConfig.USUAL_KAFKA_PORT);
        PrintWriter words = output.words();
        double pace = Pacer.speed(speed);
        try (var stop = new StopSignal();
                var folder = dataDir == null ? DataFolder.temporary() : DataFolder.ofDemo(dataDir, identity())) {
            var pacer = new Pacer(pace, speed == null, stop);
            words.printf(
                    "%s, on %s, from %s to %s. Plants and TSO are simulated.%n",
                    roster.fleet().name(),
                    inputs.hasSeries()
                            ? scenario.data().source()
                            : WetWeek.LABEL + " (seed " + trouble.seed() + "; no figure in it is real)",
                    scenario.start(),
                    scenario.end());
            var narrator = new Narrator(words, roster.market().zone());

            Outcome outcome;
            long checkpoints;
            try (WiredPlants wired = wire(roster, scenario, folder.path());
                    var broker = new EmbeddedBroker(folder.path(), brokerPort);
                    var show = new Show(
                            roster,
                            policy,
                            broker.brokers(),
                            folder.path(),
                            deskPort,
                            pacer.longestSilence(),
                            words,
                            stop::check)) {
                show.begin(scenario.start());
                outcome = Replay.run(
                        roster,
                        policy,
                        scenario,
                        show,
                        wired == null ? new DirectWiring(roster, scenario) : wired,
                        Double.isInfinite(pace),
                        (now, records, plants) -> {
                            if (show.catchesUp(now, scenario.end())) {
                                narrator.skip(records);
                            } else {
                                narrator.tell(now, records);
                                pacer.after(records);
                            }
                        });
                checkpoints = show.completedCheckpoints();
            }
            conclude(
                    new Summary(outcome, Backtests.reference(roster, scenario).join()), outcome, checkpoints, scenario);
        } catch (CancellationException stopped) {
            words.println("Stopped.");
            output.result(Map.of("stopped", true));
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
                        Checksums.of(Stream.concat(Stream.of(fleetFile), inputs.seriesFiles().stream())));
    }

    private void conclude(Summary summary, Outcome outcome, long checkpoints, Scenario scenario) {
        summary.print(output.words());
        output.words()
                .printf(
                        "%,d commands went through Kafka, and Flink completed %d checkpoints%n",
                        outcome.commands(), checkpoints);
        Map<String, Object> fields = summary.fields();
        fields.put("checkpoints", checkpoints);
        fields.put("data", scenario.data().source());
        output.result(fields);
    }

    private @Nullable WiredPlants wire(Roster roster, Scenario scenario, Path folder) {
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
        var wired = new WiredPlants(roster, scenario, modbus, opcUa, Quarters.SECONDS, folder.resolve("bridge"));
        modbus.ifPresent(port -> output.words()
                .printf(
                        "The plants are Modbus units at 127.0.0.1:%d, from 1, and after them the TSO's gateways.%n",
                        port));
        opcUa.ifPresent(port -> output.words().printf("The plants are at opc.tcp://127.0.0.1:%d.%n", port));
        return wired;
    }

    private Scenario scenario(Roster roster) {
        int quarters = Inputs.quarters("--hours", hours == null ? WEEK_HOURS : hours);
        if (!inputs.hasSeries()) {
            long first = from == null ? Quarters.of(WetWeek.START) : Inputs.quarter("--from", from, roster);
            return trouble.scenario(
                    WetWeek.generate(trouble.seed(), first, first + quarters),
                    List.of(),
                    first,
                    first + quarters,
                    false);
        }
        SeriesSet data = inputs.series(roster);
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        long first = from == null ? prices.firstQuarter() : Inputs.quarter("--from", from, roster);
        return trouble.scenario(
                data,
                inputs.realSignal(),
                first,
                hours == null && first < prices.endQuarter()
                        ? Math.min(prices.endQuarter(), first + quarters)
                        : first + quarters,
                false);
    }
}
