/** Hosts the worker's stages in Kafka Streams. */
@NullMarked
package io.headroom.worker.internal.streams;

import org.jspecify.annotations.NullMarked;
