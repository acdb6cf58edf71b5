/** What the trader and the dispatcher share: the pool's ladders, its bids and the merit order. */
@NullMarked
package io.headroom.worker.internal.pool;

import org.jspecify.annotations.NullMarked;
