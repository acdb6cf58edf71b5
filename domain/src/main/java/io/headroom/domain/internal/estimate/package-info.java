/** The extended Kalman filter that tracks a plant, for any kind. */
@NullMarked
package io.headroom.domain.internal.estimate;

import org.jspecify.annotations.NullMarked;
