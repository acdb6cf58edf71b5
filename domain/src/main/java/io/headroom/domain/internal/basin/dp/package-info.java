/** Plans a basin by dynamic programming over its volume. Pure functions on primitive arrays. */
@NullMarked
package io.headroom.domain.internal.basin.dp;

import org.jspecify.annotations.NullMarked;
