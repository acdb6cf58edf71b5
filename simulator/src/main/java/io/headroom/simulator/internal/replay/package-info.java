/** Replays a scenario against the stages in lock step, through Kafka or directly. */
@NullMarked
package io.headroom.simulator.internal.replay;

import org.jspecify.annotations.NullMarked;
