/** Studies that only apply to a pumping station. */
@NullMarked
package io.headroom.backtest.internal.study.basin;

import org.jspecify.annotations.NullMarked;
