/** Recomputes published plans and ledger entries from the topics, to verify them. */
@NullMarked
package io.headroom.cli.internal.verify;

import org.jspecify.annotations.NullMarked;
