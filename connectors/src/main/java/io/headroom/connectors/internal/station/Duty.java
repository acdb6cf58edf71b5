package io.headroom.connectors.internal.station;

import io.headroom.connectors.internal.link.Sample;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** What a bridge does with one device. Only that device's thread calls it. */
public interface Duty {
    /** A record from the topics that concerns it. */
    void take(SpecificRecord record, Instant now);

    /** Takes what was read. While another bridge steers the device, it must not report on it. */
    void saw(Map<String, Sample> samples, boolean isOthers, Instant now);

    /** The tags to write now; empty to leave the device to itself. */
    Optional<Map<String, Double>> wanted(Instant now);

    /** Whether it would know if an operator had taken the device away from the bridges. */
    boolean hearsPipeline(Instant now);

    /** What {@link #wanted} last gave is now in the device. */
    void written(Instant now);

    /** The device cannot be reached or read; called once for each outage. */
    void lost(String cause, Instant now);

    /** Ends each round, whatever happened in it. */
    void finish(Instant now);
}
