/**
 * The stage runtime: what a stage is, and how its state is kept. Flink, Kafka Streams and the backtest all run the same
 * stages on it.
 */
@NullMarked
package io.headroom.engine.internal.stage;

import org.jspecify.annotations.NullMarked;
