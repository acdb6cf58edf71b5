/** Reads the basins of a fleet file: their storage, pumps and gates, and the links between them. */
@NullMarked
package io.headroom.settings.internal.basin;

import org.jspecify.annotations.NullMarked;
