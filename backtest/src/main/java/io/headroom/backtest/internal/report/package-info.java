/** Self-contained HTML pages: the backtest report, and the tables and charts that the studies also use. */
@NullMarked
package io.headroom.backtest.internal.report;

import org.jspecify.annotations.NullMarked;
