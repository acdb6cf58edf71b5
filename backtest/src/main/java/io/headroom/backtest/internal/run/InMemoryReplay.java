package io.headroom.backtest.internal.run;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.worker.internal.streams.OptimizerWorker;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Replays a scenario through every stage of the pipeline on the in-memory bus, without Kafka or Flink. */
public final class InMemoryReplay {
    private InMemoryReplay() {}

    /** Every stage of the pipeline: first those that Flink hosts in a live run, then those of the worker. */
    public static List<Stage> stages(FleetIndex fleet, MarketPolicy policy) {
        FleetSource source = FleetSource.fixed(fleet);
        return Stream.concat(
                        StreamJob.stages(source, policy).stream(),
                        OptimizerWorker.stages(source, policy, true).stream())
                .toList();
    }

    public static ReplayResult run(FleetIndex fleet, Strategy strategy, Scenario scenario, Replay.Listener listener) {
        MarketPolicy policy = scenario.policy(strategy);
        return Replay.run(fleet, policy, scenario, new InMemoryBus(stages(fleet, policy)), listener);
    }

    /**
     * Starts the reference run on another thread. That run plans for the least energy in the same scenario, and pays
     * the day-ahead price.
     */
    public static CompletableFuture<ReplayResult> startReferenceRun(FleetIndex fleet, Scenario scenario) {
        return CompletableFuture.supplyAsync(() -> run(fleet, Strategy.LEAST_ENERGY, scenario, Replay.Listener.NONE));
    }
}
