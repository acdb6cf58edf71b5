/** What the demo adds to a replay: its services, pacing, commentary, resumption and handling of Ctrl-C. */
@NullMarked
package io.headroom.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
