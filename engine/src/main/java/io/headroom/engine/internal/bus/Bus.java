package io.headroom.engine.internal.bus;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * Carries records to a set of stages and brings back their output, either through Kafka or by calling the stages
 * directly.
 */
public interface Bus {
    /** Publishes the records, waits until the stages have nothing left to do, and returns everything that they sent. */
    List<SpecificRecord> exchange(List<? extends SpecificRecord> records);

    /** Waits for the ledger entries that have not been committed yet, and returns them. */
    List<SpecificRecord> drain();
}
