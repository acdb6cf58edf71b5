/** Plain Kafka clients, set up for the catalogue's topics. */
@NullMarked
package io.headroom.schemas.internal.kafka;

import org.jspecify.annotations.NullMarked;
