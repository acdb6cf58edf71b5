/** Networks of basins that pass water to each other. */
@NullMarked
package io.headroom.domain.internal.basin.network;

import org.jspecify.annotations.NullMarked;
