/** The trading stage: day-ahead and intraday orders, positions and aFRR bids. */
@NullMarked
package io.headroom.worker.internal.trading;

import org.jspecify.annotations.NullMarked;
