package io.headroom.simulator.internal.replay;

import io.headroom.schemas.Activation;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** The link between the pipeline and the simulated plants and TSO: direct, or through a bridge and a protocol. */
public interface FieldLink {
    Collection<SimulatedPlant> plants();

    /** Advances the plants to this instant, and returns the records that they have sent since the last call. */
    List<SpecificRecord> poll(Instant now);

    /** The setpoint that reaches the pipeline, given the one that the TSO has sent, if any. */
    Optional<Activation> setpoint(String poolId, Optional<Activation> sent, Instant now);

    /** Passes the pipeline's records to the plants, and returns once the plants have acted on them. */
    void deliver(List<SpecificRecord> answers, Instant now);
}
