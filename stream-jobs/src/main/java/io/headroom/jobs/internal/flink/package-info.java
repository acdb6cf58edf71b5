/** Hosts the forecaster, imbalance, detector and ledger stages in Flink. */
@NullMarked
package io.headroom.jobs.internal.flink;

import org.jspecify.annotations.NullMarked;
