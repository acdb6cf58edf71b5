package io.headroom.worker.testing;

import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import io.headroom.worker.internal.streams.OptimizerWorker;
import java.util.ArrayList;
import java.util.List;

/** Builds a {@link PoolRig} for the small pool with the real planner, trader and dispatcher. */
public final class WorkerRigs {
    private WorkerRigs() {}

    /** @param overrides changes to the small pool's fleet file */
    public static PoolRig replayed(Mode mode, String... overrides) {
        return create(mode, true, overrides);
    }

    public static PoolRig live(Mode mode) {
        return create(mode, false);
    }

    private static PoolRig create(Mode mode, boolean isReplay, String... overrides) {
        FleetSource fleet = FleetSource.fixed(TestFleets.read(TestFleets.smallPool(), overrides));
        List<Stage> stages = new ArrayList<>(OptimizerWorker.stages(fleet, PoolRig.ALL_MARKETS, true));
        stages.add(new QuarterHourlyTriggers(fleet.get()));
        return new PoolRig(fleet, new StageTestDriver(mode, stages), isReplay);
    }
}
