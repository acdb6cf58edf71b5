/** The web API. */
@NullMarked
package io.headroom.desk.internal;

import org.jspecify.annotations.NullMarked;
