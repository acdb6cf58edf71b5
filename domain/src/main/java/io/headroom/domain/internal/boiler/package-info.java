/** An electric boiler with a tank. */
@NullMarked
package io.headroom.domain.internal.boiler;

import org.jspecify.annotations.NullMarked;
