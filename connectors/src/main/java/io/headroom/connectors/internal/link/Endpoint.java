package io.headroom.connectors.internal.link;

import java.io.IOException;
import java.util.Map;

/** A device with its map, checked but not yet reached. */
public interface Endpoint {
    /** Connects. The link calls {@code wake} when it learns of an event. */
    Link open(Runnable wake) throws IOException;

    /** Where each written tag lies, in words that are the same for the same place. */
    Map<String, Tag> writtenPlaces();
}
