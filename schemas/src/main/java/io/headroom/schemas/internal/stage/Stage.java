package io.headroom.schemas.internal.stage;

import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * A decision step. What it sends depends only on the records that it got, and it reads no clock.
 *
 * <p>A stage takes in facts in any order and more than once; it decides on a tick, a trigger or a setpoint.
 */
public interface Stage extends Serializable {
    /** The key of stages that work for the whole market. */
    String MARKET_KEY = "market";

    /** Stable across releases: it names the stage's stored state. */
    String name();

    Set<Topic> inputs();

    /** The keys that the record is work for; none if it is of no interest. It throws for a record that it refuses. */
    List<String> keysOf(SpecificRecord record);

    /** What hosts call: {@link #keysOf}, once the record has been found plausible. */
    default List<String> route(SpecificRecord record) {
        Plausibility.require(record);
        return keysOf(record);
    }

    Handler open(String key, Memory memory);

    /** Whether a host should gather waiting records before it calls {@link Handler#flush}. */
    default boolean coalesces() {
        return false;
    }

    /** For a stage whose topics are keyed as it is. Ticks of other phases are of no interest. */
    static List<String> ownKey(SpecificRecord record, Phase phase) {
        return record instanceof Tick tick && tick.getPhase() != phase
                ? List.of()
                : List.of(Topic.of(record).keyOf(record));
    }

    /** The work for one key. Its fields may only cache what its memory holds. */
    interface Handler {
        void on(SpecificRecord record, Consumer<SpecificRecord> out);

        /** Does work that was put off in case a newer record made it needless. */
        default void flush(Consumer<SpecificRecord> out) {}
    }
}
