package io.headroom.backtest.testing;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.flink.StreamJob;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import io.headroom.worker.internal.streams.OptimizerWorker;
import java.util.List;
import java.util.stream.Stream;

/** A {@link PoolRig} with every stage of the pipeline. */
public final class PipelineRig extends PoolRig {
    public PipelineRig(FleetIndex fleet, Bus bus) {
        super(FleetSource.fixed(fleet), bus, true);
    }

    private PipelineRig(FleetSource fleet, Bus bus, boolean isReplay) {
        super(fleet, bus, isReplay);
    }

    /** The small pool on the bus of backtests, for tests that only need its records. */
    public static PipelineRig inMemory(String... overrides) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool(), overrides);
        return new PipelineRig(fleet, new InMemoryBus(InMemoryReplay.stages(fleet, ALL_MARKETS)));
    }

    /** The small pool on the test driver, with replayed ticks. */
    public static PipelineRig replayed(Mode mode, String... overrides) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool(), overrides);
        return new PipelineRig(fleet, new StageTestDriver(mode, InMemoryReplay.stages(fleet, ALL_MARKETS)));
    }

    /** A fleet that may change, on the test driver, with live ticks. */
    public static PipelineRig live(Mode mode, FleetSource fleet) {
        List<Stage> stages = Stream.concat(
                        StreamJob.stages(fleet, ALL_MARKETS).stream(),
                        OptimizerWorker.stages(fleet, ALL_MARKETS, true).stream())
                .toList();
        return new PipelineRig(fleet, new StageTestDriver(mode, stages), false);
    }

    @Override
    public PipelineRig advanceToFirstBid() {
        super.advanceToFirstBid();
        return this;
    }
}
