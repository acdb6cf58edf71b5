/** A service's link to Kafka, which may be down for days without loss. */
@NullMarked
package io.headroom.connectors.internal.uplink;

import org.jspecify.annotations.NullMarked;
