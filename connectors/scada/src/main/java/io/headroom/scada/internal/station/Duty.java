package io.headroom.scada.internal.station;

import io.headroom.scada.internal.link.Sample;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** The decisions that a bridge makes for one device. Only that device's polling thread calls a handler. */
public interface Duty {
    /** Receives a record from the topics that concerns this device. */
    void take(SpecificRecord record, Instant now);

    /** Receives the tags of one read. While another bridge steers the device, the handler must not report on it. */
    void saw(Map<String, Sample> samples, boolean isOthers, Instant now);

    /** Decides which tag values to write now. An empty result leaves the device to its local control. */
    Optional<Map<String, Double>> wanted(Instant now);

    /**
     * Whether the pipeline was heard recently. If not, an operator may have handed the device back without this bridge
     * knowing.
     */
    boolean hearsPipeline(Instant now);

    /** Called once the values that {@link #wanted} last returned have been written to the device. */
    void written(Instant now);

    /** Called once for each outage in which the device cannot be reached or read. */
    void lost(String cause, Instant now);

    /** Called at the end of every poll cycle, whatever happened in it. */
    void finish(Instant now);
}
