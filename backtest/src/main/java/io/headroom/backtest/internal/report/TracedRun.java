package io.headroom.backtest.internal.report;

import io.headroom.simulator.internal.replay.ReplayResult;

/** The result of a finished run, together with its trace. */
public record TracedRun(ReplayResult result, RunTrace trace) {}
