/** The ledger stage: measures each quarter-hour, prices it, and corrects it when better figures come. */
@NullMarked
package io.headroom.jobs.internal.ledger;

import org.jspecify.annotations.NullMarked;
