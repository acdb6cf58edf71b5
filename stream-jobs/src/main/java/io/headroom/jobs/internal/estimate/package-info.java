/** State estimation: each asset's Kalman filter, and the sensor checks that use its residual. */
@NullMarked
package io.headroom.jobs.internal.estimate;

import org.jspecify.annotations.NullMarked;
