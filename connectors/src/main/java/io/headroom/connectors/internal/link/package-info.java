/** The protocols by which a bridge reaches a device. Each turns named tags into numbers and back. */
@NullMarked
package io.headroom.connectors.internal.link;

import org.jspecify.annotations.NullMarked;
