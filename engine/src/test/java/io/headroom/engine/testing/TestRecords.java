package io.headroom.engine.testing;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Picks records out of the mixed list that stages send. */
public final class TestRecords {
    private TestRecords() {}

    /** The records of one type, in the order in which they were sent. */
    public static <T> List<T> ofType(List<? extends SpecificRecord> records, Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
