/** What every kind of plant has in common, and what a new kind implements. */
@NullMarked
package io.headroom.domain.internal.plant;

import org.jspecify.annotations.NullMarked;
