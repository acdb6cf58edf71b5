package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.simulator.internal.replay.DirectBus;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import java.util.concurrent.CompletableFuture;

/** Runs the pipeline's stages without Kafka. */
public final class Backtests {
    private Backtests() {}

    public static Outcome run(Roster roster, Strategy strategy, Scenario scenario, Replay.Watcher watcher) {
        Policy policy = scenario.policy(strategy);
        return Replay.run(roster, policy, scenario, new DirectBus(Pipeline.stages(roster, policy)), watcher);
    }

    /** Least energy in the same world, charged at the day-ahead price, on a thread of its own. */
    public static CompletableFuture<Outcome> reference(Roster roster, Scenario scenario) {
        return CompletableFuture.supplyAsync(() -> run(roster, Strategy.LEAST_ENERGY, scenario, Replay.Watcher.NONE));
    }
}
