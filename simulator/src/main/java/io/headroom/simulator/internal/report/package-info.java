/** Self-contained HTML pages: a backtest's report, and the tables and charts that studies share with it. */
@NullMarked
package io.headroom.simulator.internal.report;

import org.jspecify.annotations.NullMarked;
