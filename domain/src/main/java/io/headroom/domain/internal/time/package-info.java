/** Quarter-hours, market days, and time series with one value for each quarter-hour. */
@NullMarked
package io.headroom.domain.internal.time;

import org.jspecify.annotations.NullMarked;
