/** A desk's own figures, read from CSV: trades and settlement meter data. */
@NullMarked
package io.headroom.connectors.internal.trades;

import org.jspecify.annotations.NullMarked;
