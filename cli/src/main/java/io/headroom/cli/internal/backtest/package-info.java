/** Runs over history: one backtest beside its reference, with its progress and its files. */
@NullMarked
package io.headroom.cli.internal.backtest;

import org.jspecify.annotations.NullMarked;
