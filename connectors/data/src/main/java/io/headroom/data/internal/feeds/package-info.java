/** Polls outside services for prices, weather and water levels, and publishes the values that have changed. */
@NullMarked
package io.headroom.data.internal.feeds;

import org.jspecify.annotations.NullMarked;
