package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.Alarms;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/**
 * The stage that turns ladders and the TSO's setpoints into commands, without waiting for the planner. It is keyed by
 * pool.
 */
public final class DispatchStage implements Stage {
    public static final Set<Topic> INPUTS =
            Collections.unmodifiableSet(EnumSet.of(Topic.ACTIVATIONS, Topic.LADDERS, Topic.BIDS, Topic.CLOCK));

    private static final long serialVersionUID = 1L;

    private final FleetIndex fleet;
    private final Duration solverDeadline;

    /** @param solverDeadline must be long in a replay, where only the solver's deterministic work limit may stop it */
    public DispatchStage(FleetIndex fleet, Duration solverDeadline) {
        this.fleet = fleet;
        this.solverDeadline = solverDeadline;
    }

    @Override
    public String name() {
        return "dispatcher";
    }

    @Override
    public Set<Topic> inputs() {
        return INPUTS;
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return Stage.keyOfTopic(record, Phase.DISPATCH);
    }

    @Override
    public Handler open(String key, KeyedState state) {
        if (fleet.hasPool(key)) {
            return new Dispatcher(fleet, fleet.pool(key), state, solverDeadline);
        }
        return (record, out) -> {
            if (record instanceof Activation activation) {
                out.accept(Alarms.of(
                        AlarmKind.SETPOINT_REFUSED,
                        key,
                        activation.getTime(),
                        "setpoint refused: the fleet has no such pool"));
            }
        };
    }
}
