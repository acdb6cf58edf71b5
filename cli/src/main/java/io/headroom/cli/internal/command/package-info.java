/** One class for each command, and the options that they share. */
@NullMarked
package io.headroom.cli.internal.command;

import org.jspecify.annotations.NullMarked;
