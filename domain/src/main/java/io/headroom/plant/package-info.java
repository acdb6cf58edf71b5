/** The public interface that every kind of plant implements. */
@NullMarked
package io.headroom.plant;

import org.jspecify.annotations.NullMarked;
