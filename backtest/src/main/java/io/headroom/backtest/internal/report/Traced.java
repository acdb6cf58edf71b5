package io.headroom.backtest.internal.report;

import io.headroom.simulator.internal.replay.Outcome;

/** The result of a finished run, together with its trace. */
public record Traced(Outcome outcome, Trace trace) {}
