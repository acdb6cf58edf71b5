/** The dispatch stage: from ladders and a setpoint to commands. */
@NullMarked
package io.headroom.worker.internal.dispatch;

import org.jspecify.annotations.NullMarked;
