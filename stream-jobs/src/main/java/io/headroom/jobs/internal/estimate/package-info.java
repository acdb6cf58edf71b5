/** Each asset's filter, and what its residual says of the sensor. */
@NullMarked
package io.headroom.jobs.internal.estimate;

import org.jspecify.annotations.NullMarked;
