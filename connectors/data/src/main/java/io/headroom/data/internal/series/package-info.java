/** Collects time series at the resolution of their source, checks them, and resamples them to quarter-hours. */
@NullMarked
package io.headroom.data.internal.series;

import org.jspecify.annotations.NullMarked;
