/** The parts of the pipeline, put together in one JVM. */
@NullMarked
package io.headroom.cli.internal.stack;

import org.jspecify.annotations.NullMarked;
