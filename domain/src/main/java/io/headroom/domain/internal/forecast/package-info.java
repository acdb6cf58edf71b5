/** Forecasts of prices, inflow and tide, each with its uncertainty. */
@NullMarked
package io.headroom.domain.internal.forecast;

import org.jspecify.annotations.NullMarked;
