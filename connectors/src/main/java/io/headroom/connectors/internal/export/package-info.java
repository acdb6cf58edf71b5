/** Writes bids, plans, schedules and statements as files for other parties. */
@NullMarked
package io.headroom.connectors.internal.export;

import org.jspecify.annotations.NullMarked;
