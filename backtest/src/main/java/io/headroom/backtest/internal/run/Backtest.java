package io.headroom.backtest.internal.run;

import io.headroom.backtest.internal.report.InputProvenance;
import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.report.RunTrace;
import io.headroom.backtest.internal.report.TracedRun;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import java.util.concurrent.CompletableFuture;

/** A fleet, a strategy and a scenario that have been checked against each other, and can run without Kafka. */
public record Backtest(FleetIndex fleet, Strategy strategy, Scenario scenario) {
    public Backtest {
        scenario.requireData(fleet, strategy);
    }

    /** The run under the chosen strategy, and the least-energy reference run in the same scenario. */
    public record Result(TracedRun run, TracedRun reference) {}

    /** Runs the strategy on this thread, and the least-energy reference on another at the same time. */
    public Result run(Replay.Listener progress) {
        CompletableFuture<TracedRun> reference =
                CompletableFuture.supplyAsync(() -> runTraced(Strategy.LEAST_ENERGY, Replay.Listener.NONE));
        return new Result(runTraced(strategy, progress), reference.join());
    }

    /** Runs the same scenario with every plant on its local control. */
    public ReplayResult runLocalControl() {
        return InMemoryReplay.run(fleet, Strategy.LEVEL_CONTROL, scenario, Replay.Listener.NONE);
    }

    public String describe() {
        return "%s, %s with %s foresight, from %s to %s"
                .formatted(
                        fleet.definition().name(),
                        strategy.label(),
                        scenario.perfectForesight() ? "perfect" : "no",
                        scenario.start(),
                        scenario.end());
    }

    /**
     * Returns a table that classifies the run's input series, and the named further ones, as real, modelled or
     * generated.
     */
    public ResultTable provenanceTable(InputProvenance provenance, String... further) {
        return provenance.describe(fleet, strategy, scenario, further);
    }

    private TracedRun runTraced(Strategy runStrategy, Replay.Listener progress) {
        var trace = new RunTrace(scenario);
        return new TracedRun(
                InMemoryReplay.run(fleet, runStrategy, scenario, (now, records, plants) -> {
                    trace.onInstant(now, records, plants);
                    progress.onInstant(now, records, plants);
                }),
                trace);
    }
}
