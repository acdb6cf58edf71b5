/** Backtests: the pipeline's stages run over historical series without Kafka, beside a least-energy reference. */
@NullMarked
package io.headroom.backtest.internal.run;

import org.jspecify.annotations.NullMarked;
