package io.headroom.connectors.internal.link;

import java.io.IOException;
import java.util.Map;

/** An open connection to one device. One thread uses it. */
public interface Link extends AutoCloseable {
    /** Every tag that can be read, by name; none while the device has yet to report. */
    Map<String, Sample> read() throws IOException;

    /** The heartbeat is never written before the others. */
    void write(Map<String, Double> values) throws IOException;

    /** Whether it is worth keeping after a failure. */
    default boolean isSound() {
        return false;
    }

    @Override
    void close();
}
