/** The dispatch stage: turns ladders and the TSO's setpoint into commands. */
@NullMarked
package io.headroom.worker.internal.dispatch;

import org.jspecify.annotations.NullMarked;
