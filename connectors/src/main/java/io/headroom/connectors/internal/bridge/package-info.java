/** The bridge between the topics and the devices: a thread for each device, and the link to Kafka. */
@NullMarked
package io.headroom.connectors.internal.bridge;

import org.jspecify.annotations.NullMarked;
