/** TenneT's publications. */
@NullMarked
package io.headroom.connectors.internal.tennet;

import org.jspecify.annotations.NullMarked;
