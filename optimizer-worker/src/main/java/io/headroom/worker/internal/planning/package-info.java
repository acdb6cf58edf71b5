/** The planning stage, and single plans that are made with it outside the pipeline. */
@NullMarked
package io.headroom.worker.internal.planning;

import org.jspecify.annotations.NullMarked;
