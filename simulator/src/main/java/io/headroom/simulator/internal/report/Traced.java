package io.headroom.simulator.internal.report;

import io.headroom.simulator.internal.replay.Outcome;

/** A finished run with its trace. */
public record Traced(Outcome outcome, Trace trace) {}
