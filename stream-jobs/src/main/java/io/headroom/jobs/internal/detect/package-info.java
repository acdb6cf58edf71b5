/** The detection stage: validates readings, keeps each asset's state and raises triggers. */
@NullMarked
package io.headroom.jobs.internal.detect;

import org.jspecify.annotations.NullMarked;
