/** The Flink job as a jar for a cluster. */
@NullMarked
package io.headroom.job;

import org.jspecify.annotations.NullMarked;
