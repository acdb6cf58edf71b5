package io.headroom.scada.internal.protocol;

import java.io.IOException;
import java.util.Map;

/** A device's address and tag map, checked but not yet connected. */
public interface DeviceEndpoint {
    /**
     * Connects to the device. The connection calls {@code onEvent} when an event tag changes, if its protocol can tell.
     */
    DeviceConnection connect(Runnable onEvent) throws IOException;

    /**
     * The tags that the bridge writes, keyed by a description of their address. Equal addresses have equal
     * descriptions, so that two devices that share one can be detected.
     */
    Map<String, Tag> writtenAddresses();
}
