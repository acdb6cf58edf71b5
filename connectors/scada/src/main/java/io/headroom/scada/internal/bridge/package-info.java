/** The bridge between the topics and the devices: its settings, a thread for each device, and its use of Kafka. */
@NullMarked
package io.headroom.scada.internal.bridge;

import org.jspecify.annotations.NullMarked;
