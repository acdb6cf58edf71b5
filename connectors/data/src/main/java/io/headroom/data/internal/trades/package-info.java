/** Converts a user's trades, settlement meter data and series to the records that the pipeline consumes. */
@NullMarked
package io.headroom.data.internal.trades;

import org.jspecify.annotations.NullMarked;
