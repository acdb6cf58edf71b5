package io.headroom.engine.internal.stage;

import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.PlausibilityCheck;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * One decision step of the pipeline. What a stage sends depends only on the records that it has received; it never
 * reads a clock.
 *
 * <p>Facts, such as prices and readings, may arrive in any order and more than once. A stage only stores them, and
 * decides when it gets a tick, a trigger or a setpoint.
 */
public interface Stage extends Serializable {
    /** The only key of a stage that works for the whole market. */
    String MARKET_KEY = "market";

    /** The name under which the stage's state is stored. It must not change between releases. */
    String name();

    Set<Topic> inputs();

    /** The keys whose handlers need this record; empty if none does. Throws if the stage refuses the record. */
    List<String> keysOf(SpecificRecord record);

    /** As {@link #keysOf}, but implausible records are refused first. This is the method that hosts call. */
    default List<String> route(SpecificRecord record) {
        PlausibilityCheck.require(record);
        return keysOf(record);
    }

    Handler open(String key, KeyedState state);

    /** Whether a host should pass all waiting records to a handler before it calls {@link Handler#flush}. */
    default boolean coalesces() {
        return false;
    }

    /**
     * Implements {@link #keysOf} for a stage that has the same key as its input topics and decides in one phase. Ticks
     * of other phases get no key.
     */
    static List<String> keyOfTopic(SpecificRecord record, Phase phase) {
        return record instanceof Tick tick && tick.getPhase() != phase
                ? List.of()
                : List.of(Topic.of(record).keyOf(record));
    }

    /**
     * Handles the records of one key. A host may open a new handler at any time, so a handler's fields may only cache
     * what its state holds.
     */
    interface Handler {
        void process(SpecificRecord record, Consumer<SpecificRecord> out);

        /** Does the work that was postponed because a newer record might have made it unnecessary. */
        default void flush(Consumer<SpecificRecord> out) {}
    }
}
