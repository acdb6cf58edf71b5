package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Rung;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/**
 * Stands in for the planner, which is in another module. Every plan keeps the level where it is, and every ladder
 * offers to start one pump if its energy is free.
 */
final class StandStillPlanner implements Stage {
    private static final long serialVersionUID = 1L;
    private static final List<String> BOTH_OFF = List.of("off", "off");

    /** Returns a rig for the small pool with the real detector and this planner. */
    static PoolRig rigWithDetector(Mode mode, String... overrides) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool(), overrides);
        List<Stage> stages = List.of(new DetectionStage(fleet, PoolRig.ALL_MARKETS), new StandStillPlanner());
        return new PoolRig(FleetSource.fixed(fleet), new StageTestDriver(mode, stages), true);
    }

    @Override
    public String name() {
        return "planner";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.TRIGGERS);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return List.of(((Trigger) record).getAssetId());
    }

    @Override
    public Handler open(String assetId, KeyedState unused) {
        return (record, out) -> {
            var trigger = (Trigger) record;
            AssetState state = trigger.getState();
            if (state == null) {
                return;
            }
            Instant now = trigger.getTime();
            var planStep =
                    new PlanStep(now, state.getLevelM(), 0.0, 0.0, BOTH_OFF, 50.0, 0.0, BindingLimit.NONE, Map.of());
            out.accept(new Plan(
                    assetId,
                    trigger.getSequence(),
                    now,
                    state.getLevelM(),
                    List.of("1", "2"),
                    List.of(planStep, planStep),
                    0.0,
                    "level_m",
                    ""));
            var onePump = new Rung(-90.0, 0.0, 60.0, 900.0, List.of("on", "off"));
            var ladderStep =
                    new LadderStep(now, 0.0, 0.0, 0.0, BOTH_OFF, 50.0, BindingLimit.NONE, List.of(onePump), Map.of());
            out.accept(new Ladder(
                    assetId,
                    PoolRig.POOL,
                    trigger.getSequence(),
                    now,
                    trigger.getMode(),
                    state.getTime(),
                    state.getPumps(),
                    List.of(ladderStep),
                    null));
        };
    }
}
