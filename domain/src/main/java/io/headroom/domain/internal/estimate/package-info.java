/** The extended Kalman filter that estimates the state, load and parameters of any kind of plant. */
@NullMarked
package io.headroom.domain.internal.estimate;

import org.jspecify.annotations.NullMarked;
