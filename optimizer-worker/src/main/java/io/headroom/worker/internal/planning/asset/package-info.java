/** Plans one asset of any kind: from its trigger to a checked plan, a flex ladder and bid curves. */
@NullMarked
package io.headroom.worker.internal.planning.asset;

import org.jspecify.annotations.NullMarked;
