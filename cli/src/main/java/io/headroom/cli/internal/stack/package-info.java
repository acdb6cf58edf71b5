/** Runs the broker, the Flink job and the worker together in one JVM, on one data folder. */
@NullMarked
package io.headroom.cli.internal.stack;

import org.jspecify.annotations.NullMarked;
