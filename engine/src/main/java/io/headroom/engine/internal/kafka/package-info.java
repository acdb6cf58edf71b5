/** The Kafka transport: plain clients and an admin client, set up for Headroom's topics. */
@NullMarked
package io.headroom.engine.internal.kafka;

import org.jspecify.annotations.NullMarked;
