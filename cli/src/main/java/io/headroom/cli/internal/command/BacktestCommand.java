package io.headroom.cli.internal.command;

import io.headroom.cli.internal.stack.Backtests;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.world.Scenario;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the live decision code over history, without Kafka. */
@CommandLine.Command(name = "backtest", description = "Run a strategy over history, beside the least-energy reference.")
final class BacktestCommand implements Runnable {
    @Parameters(paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Option(
            names = "--from",
            paramLabel = "T",
            description = "An ISO instant, or a date at local midnight. Default: where the prices begin.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Exclusive. Default: where the prices end.")
    private @Nullable String to;

    @Option(
            names = "--strategy",
            paramLabel = "S",
            required = true,
            description = "level-control, least-energy, spot or all-markets.")
    private String strategyName = "";

    @Option(names = "--foresight", paramLabel = "F", description = "none (the default) or perfect.")
    private String foresight = "none";

    @Mixin
    private final Inputs inputs = new Inputs();

    @Mixin
    private final Trouble trouble = new Trouble();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Strategy strategy = Arrays.stream(Strategy.values())
                .filter(each -> each.label().equals(strategyName))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "--strategy: '" + strategyName + "' is not level-control, least-energy, spot or all-markets"));
        if (!Set.of("none", "perfect").contains(foresight)) {
            throw new BadInputException("--foresight: '" + foresight + "' is not none or perfect");
        }
        Roster roster = inputs.fleet(fleetFile);
        SeriesSet data = inputs.series(roster);
        data.require(SeriesNames.DAY_AHEAD, 0, 0);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        Scenario scenario = trouble.scenario(
                data,
                inputs.realSignal(),
                from == null ? prices.firstQuarter() : Inputs.quarter("--from", from, roster),
                to == null ? prices.endQuarter() : Inputs.quarter("--to", to, roster),
                foresight.equals("perfect"));
        scenario.require(roster, strategy);
        CompletableFuture<Outcome> reference = Backtests.reference(roster, scenario);
        var summary =
                new Summary(Backtests.run(roster, strategy, scenario, (now, records, plants) -> {}), reference.join());
        summary.print(output.words());
        output.result(summary.fields());
    }
}
