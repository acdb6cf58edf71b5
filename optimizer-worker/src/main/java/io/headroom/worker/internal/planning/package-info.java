/** The planning stage: from a trigger to a checked plan, a flex ladder and bid curves. */
@NullMarked
package io.headroom.worker.internal.planning;

import org.jspecify.annotations.NullMarked;
