/** The ledger stage: measures each quarter-hour, prices it, and revises it when better figures arrive. */
@NullMarked
package io.headroom.jobs.internal.ledger;

import org.jspecify.annotations.NullMarked;
