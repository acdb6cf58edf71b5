package io.headroom.scada.internal.station;

import io.headroom.scada.internal.protocol.TagSample;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** The decisions that a bridge makes for one device. Only that device's polling thread calls a handler. */
public interface DeviceHandler {
    /** Receives a record from the topics that concerns this device. */
    void onRecord(SpecificRecord record, Instant now);

    /** Receives the tags of one read. While another bridge steers the device, the handler must not report on it. */
    void onSamples(Map<String, TagSample> samples, boolean isOthers, Instant now);

    /** Decides which tag values to write now. An empty result leaves the device to its local control. */
    Optional<Map<String, Double>> decideWrites(Instant now);

    /**
     * Whether the pipeline was heard recently. If not, an operator may have handed the device back without this bridge
     * knowing.
     */
    boolean isPipelineAlive(Instant now);

    /** Called once the values that {@link #decideWrites} last returned have been written to the device. */
    void onWritten(Instant now);

    /** Called once for each outage in which the device cannot be reached or read. */
    void onDeviceLost(String cause, Instant now);

    /** Called at the end of every poll cycle, whatever happened in it. */
    void onCycleEnd(Instant now);
}
