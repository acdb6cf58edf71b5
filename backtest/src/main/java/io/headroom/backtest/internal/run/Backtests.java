package io.headroom.backtest.internal.run;

import io.headroom.domain.internal.fleet.LiveRoster;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.internal.bus.DirectBus;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.worker.internal.streams.Worker;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Replays a scenario through every stage of the pipeline on the in-memory bus, without Kafka or Flink. */
public final class Backtests {
    private Backtests() {}

    /** Every stage of the pipeline: first those that Flink hosts in a live run, then those of the worker. */
    public static List<Stage> stages(Roster roster, Policy policy) {
        LiveRoster fleet = LiveRoster.fixed(roster);
        return Stream.concat(StreamJob.stages(fleet, policy).stream(), Worker.stages(fleet, policy, true).stream())
                .toList();
    }

    public static Outcome run(Roster roster, Strategy strategy, Scenario scenario, Replay.Watcher watcher) {
        Policy policy = scenario.policy(strategy);
        return Replay.run(roster, policy, scenario, new DirectBus(stages(roster, policy)), watcher);
    }

    /** Starts the run that results are compared with, on another thread. That run pumps for least energy in the same
     * scenario, and pays the day-ahead price. */
    public static CompletableFuture<Outcome> reference(Roster roster, Scenario scenario) {
        return CompletableFuture.supplyAsync(() -> run(roster, Strategy.LEAST_ENERGY, scenario, Replay.Watcher.NONE));
    }
}
