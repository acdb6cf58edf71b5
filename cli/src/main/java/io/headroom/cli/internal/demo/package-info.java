/** What the demo adds to a replay: its pace, its commentary and Ctrl-C. */
@NullMarked
package io.headroom.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
