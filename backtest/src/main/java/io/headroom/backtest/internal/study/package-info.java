/** Studies: a series of backtests, or an analysis of the input data, presented as a table and charts. */
@NullMarked
package io.headroom.backtest.internal.study;

import org.jspecify.annotations.NullMarked;
