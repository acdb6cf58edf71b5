/** A fleet: its assets, the pools that they bid in and their grid connections. */
@NullMarked
package io.headroom.domain.internal.fleet;

import org.jspecify.annotations.NullMarked;
