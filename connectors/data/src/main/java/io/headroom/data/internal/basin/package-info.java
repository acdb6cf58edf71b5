/** Reads pump measurements, and writes the fitted curves for a fleet file. */
@NullMarked
package io.headroom.data.internal.basin;

import org.jspecify.annotations.NullMarked;
