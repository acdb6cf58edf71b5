/** A live run: its configuration, and the roles that one process takes on. */
@NullMarked
package io.headroom.cli.internal.live;

import org.jspecify.annotations.NullMarked;
