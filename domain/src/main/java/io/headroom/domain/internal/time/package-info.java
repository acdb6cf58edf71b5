/** Quarter-hours, market days and the series that are laid on them. */
@NullMarked
package io.headroom.domain.internal.time;

import org.jspecify.annotations.NullMarked;
