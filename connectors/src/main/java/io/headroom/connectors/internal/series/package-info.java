/** Reads CSV files of prices, weather and water onto quarter-hours. */
@NullMarked
package io.headroom.connectors.internal.series;

import org.jspecify.annotations.NullMarked;
