/** A service's connection to Kafka, which loses no records even if Kafka is down for days. */
@NullMarked
package io.headroom.engine.internal.uplink;

import org.jspecify.annotations.NullMarked;
