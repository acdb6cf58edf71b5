/** Backtests: the pipeline's stages run over historical series without Kafka, beside a least-energy reference. */
@NullMarked
package io.headroom.cli.internal.backtest;

import org.jspecify.annotations.NullMarked;
