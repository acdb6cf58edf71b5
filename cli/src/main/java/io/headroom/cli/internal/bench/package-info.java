/** Benchmarks, run by the bench command. */
@NullMarked
package io.headroom.cli.internal.bench;

import org.jspecify.annotations.NullMarked;
