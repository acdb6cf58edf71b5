package io.headroom.cli.internal.bench;

import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Command;
import io.headroom.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/**
 * A stage that measures the cost of transport alone. It reads the same topics as the dispatcher but decides nothing:
 * each setpoint for its own pool becomes one command.
 */
record PassThroughStage(Set<Topic> inputs) implements Stage {
    static final String POOL = "pass-through";

    @Override
    public String name() {
        return POOL;
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return record instanceof Activation setpoint && setpoint.getPoolId().equals(POOL) ? List.of(POOL) : List.of();
    }

    @Override
    public Handler open(String key, KeyedState state) {
        return (record, out) -> {
            Instant time = ((Activation) record).getTime();
            out.accept(new Command(
                    POOL, POOL, time.toEpochMilli(), time, time, POOL, Map.of(), 0.0, 0.0, 0.0, true, false, Map.of()));
        };
    }
}
