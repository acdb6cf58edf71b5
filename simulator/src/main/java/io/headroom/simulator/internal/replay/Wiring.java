package io.headroom.simulator.internal.replay;

import io.headroom.schemas.Activation;
import io.headroom.simulator.internal.world.Plant;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** What lies between the pipeline and the simulated plants and TSO. */
public interface Wiring {
    Collection<Plant> plants();

    /** Moves the plants on, and gives what has come from them since the last call. */
    List<SpecificRecord> reports(Instant now);

    /** The setpoint that reaches the pipeline, when the TSO sends this one or none. */
    Optional<Activation> setpoint(String poolId, Optional<Activation> sent, Instant now);

    /** Returns once the plants have acted on what the pipeline has sent. */
    void deliver(List<SpecificRecord> answers, Instant now);
}
