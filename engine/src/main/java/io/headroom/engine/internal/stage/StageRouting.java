package io.headroom.engine.internal.stage;

import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * The one rule for records that cannot be routed: any failure to decode or to route a record makes it a dead letter.
 */
public final class StageRouting {
    /** Takes a decoded record for one of its keys. */
    public interface Receiver {
        void accept(String key, SpecificRecord record);
    }

    private StageRouting() {}

    /**
     * Passes the record to the receiver once for each of its keys, or else passes its dead letter to {@code refused}.
     */
    public static void route(Stage stage, RawRecord raw, Receiver receiver, Consumer<RawRecord> refused) {
        SpecificRecord record;
        List<String> keys;
        try {
            record = raw.decode();
            keys = stage.route(record);
        } catch (RuntimeException e) {
            refused.accept(raw.toDeadLetter(stage.name(), e));
            return;
        }
        keys.forEach(key -> receiver.accept(key, record));
    }

    /**
     * The keys that a host passes the record to. There are none for a record that the host turns into a dead letter.
     */
    public static List<String> acceptedKeys(Stage stage, SpecificRecord record) {
        try {
            return stage.route(record);
        } catch (RuntimeException refused) {
            return List.of();
        }
    }
}
