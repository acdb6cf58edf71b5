/** The shape of a decision: Flink, Kafka Streams and the backtest all run the same stages. */
@NullMarked
package io.headroom.schemas.internal.stage;

import org.jspecify.annotations.NullMarked;
