package io.headroom.scada.internal.protocol;

import java.io.IOException;
import java.util.Map;

/** An open connection to one device. It is used by one thread only. */
public interface DeviceConnection extends AutoCloseable {
    /** Reads every tag, by name. The result is empty while the device has yet to report. */
    Map<String, TagSample> read() throws IOException;

    /** Writes the tags. The heartbeat is never written before the others, since the controller acts when it changes. */
    void write(Map<String, Double> values) throws IOException;

    /** Whether the connection should stay open after a read or write has failed. */
    default boolean survivesFailure() {
        return false;
    }

    @Override
    void close();
}
