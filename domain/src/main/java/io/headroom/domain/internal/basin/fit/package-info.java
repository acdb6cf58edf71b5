/** Fits pump curves to measurements. */
@NullMarked
package io.headroom.domain.internal.basin.fit;

import org.jspecify.annotations.NullMarked;
