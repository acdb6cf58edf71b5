/** Fits pump curves to measurements. */
@NullMarked
package io.headroom.domain.internal.fit;

import org.jspecify.annotations.NullMarked;
