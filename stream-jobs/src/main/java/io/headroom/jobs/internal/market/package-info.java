/** Stages that work for the whole market, and the prices that other stages keep. */
@NullMarked
package io.headroom.jobs.internal.market;

import org.jspecify.annotations.NullMarked;
