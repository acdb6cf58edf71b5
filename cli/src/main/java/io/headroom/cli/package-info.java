/** The entry point of the headroom command. */
@NullMarked
package io.headroom.cli;

import org.jspecify.annotations.NullMarked;
