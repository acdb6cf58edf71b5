package io.headroom.backtest.internal.run;

import io.headroom.backtest.internal.report.Provenance;
import io.headroom.backtest.internal.report.Sheet;
import io.headroom.backtest.internal.report.Trace;
import io.headroom.backtest.internal.report.Traced;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import java.util.concurrent.CompletableFuture;

/** A fleet, a strategy and a scenario that have been checked against each other, and can run without Kafka. */
public record Backtest(Roster roster, Strategy strategy, Scenario scenario) {
    public Backtest {
        scenario.require(roster, strategy);
    }

    /** The run under the chosen strategy, and the least-energy reference run in the same scenario. */
    public record Result(Traced run, Traced reference) {}

    /** Runs the strategy on this thread, and the least-energy reference on another at the same time. */
    public Result run(Replay.Watcher progress) {
        CompletableFuture<Traced> reference =
                CompletableFuture.supplyAsync(() -> traced(Strategy.LEAST_ENERGY, Replay.Watcher.NONE));
        return new Result(traced(strategy, progress), reference.join());
    }

    /** Runs the same scenario with every plant on its local control. */
    public Outcome levelControl() {
        return Backtests.run(roster, Strategy.LEVEL_CONTROL, scenario, Replay.Watcher.NONE);
    }

    public String inWords() {
        return "%s, %s with %s foresight, from %s to %s"
                .formatted(
                        roster.fleet().name(),
                        strategy.label(),
                        scenario.perfectForesight() ? "perfect" : "no",
                        scenario.start(),
                        scenario.end());
    }

    /** A table that tells which of the run's input series, and of any further ones, are real, modelled or generated. */
    public Sheet inputs(Provenance provenance, String... further) {
        return provenance.of(roster, strategy, scenario, further);
    }

    private Traced traced(Strategy played, Replay.Watcher progress) {
        var trace = new Trace(scenario);
        return new Traced(
                Backtests.run(roster, played, scenario, (now, records, plants) -> {
                    trace.saw(now, records, plants);
                    progress.saw(now, records, plants);
                }),
                trace);
    }
}
