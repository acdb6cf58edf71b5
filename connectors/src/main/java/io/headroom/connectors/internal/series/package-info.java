/** Collects time series at the resolution of their source, checks them, and resamples them to quarter-hours. */
@NullMarked
package io.headroom.connectors.internal.series;

import org.jspecify.annotations.NullMarked;
