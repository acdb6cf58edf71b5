package io.headroom.scada.internal.link;

import java.io.IOException;
import java.util.Map;

/** A device's address and tag map, checked but not yet connected. */
public interface Endpoint {
    /**
     * Connects to the device. The connection calls {@code wake} when an event tag changes, if its protocol can tell.
     */
    Link open(Runnable wake) throws IOException;

    /**
     * The tags that the bridge writes, keyed by a description of their address. Equal addresses have equal
     * descriptions, so that two devices that share one can be detected.
     */
    Map<String, Tag> writtenPlaces();
}
