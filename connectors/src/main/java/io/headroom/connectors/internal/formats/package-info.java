/** Every format in which series come, told apart by content. */
@NullMarked
package io.headroom.connectors.internal.formats;

import org.jspecify.annotations.NullMarked;
