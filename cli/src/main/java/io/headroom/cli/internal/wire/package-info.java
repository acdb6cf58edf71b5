/** Simulated plants behind real servers, with a bridge in front of them. */
@NullMarked
package io.headroom.cli.internal.wire;

import org.jspecify.annotations.NullMarked;
