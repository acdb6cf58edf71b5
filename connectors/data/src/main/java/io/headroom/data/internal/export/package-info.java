/** Writes bids, plans, schedules and statements as files for other parties. */
@NullMarked
package io.headroom.data.internal.export;

import org.jspecify.annotations.NullMarked;
