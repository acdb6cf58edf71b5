/** The stages that work for the whole market, and the routing and price tables that the pool stages share. */
@NullMarked
package io.headroom.jobs.internal.market;

import org.jspecify.annotations.NullMarked;
