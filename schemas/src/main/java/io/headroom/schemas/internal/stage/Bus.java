package io.headroom.schemas.internal.stage;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Where a replay publishes the outside world's records: Kafka, or the stages themselves in a backtest. */
public interface Bus {
    /** Publishes the records, and returns all that the stages sent in consequence, once they have nothing left to do. */
    List<SpecificRecord> exchange(List<? extends SpecificRecord> records);

    /** Waits for the ledger entries that are still on their way, and returns them. */
    List<SpecificRecord> drain();
}
