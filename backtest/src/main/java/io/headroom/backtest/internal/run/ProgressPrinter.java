package io.headroom.backtest.internal.run;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.avro.specific.SpecificRecord;

/** Prints the progress of a backtest every five seconds. A shorter run prints nothing. */
public final class ProgressPrinter implements Replay.Listener {
    private static final long INTERVAL_MS = 5_000;

    private final PrintWriter out;
    private final String label;
    private final Backtest backtest;
    private final LongSupplier clockMs;
    private final long startedMs;
    private long lastPrintedMs;

    public ProgressPrinter(PrintWriter out, String label, Backtest backtest, LongSupplier clockMs) {
        this.out = out;
        this.label = label;
        this.backtest = backtest;
        this.clockMs = clockMs;
        startedMs = clockMs.getAsLong();
        lastPrintedMs = startedMs;
    }

    @Override
    public void onInstant(Instant now, List<SpecificRecord> records, Collection<SimulatedPlant> plants) {
        long nowMs = clockMs.getAsLong();
        Scenario scenario = backtest.scenario();
        double done = Quarters.secondsBetween(scenario.start(), now)
                / Quarters.secondsBetween(scenario.start(), scenario.end());
        if (nowMs - lastPrintedMs >= INTERVAL_MS && done > 0) {
            lastPrintedMs = nowMs;
            out.printf(
                    "%s: %.0f%%, at %s, about %.0f s left%n",
                    label,
                    100 * done,
                    backtest.fleet().market().dayOf(now),
                    (nowMs - startedMs) * (1 - done) / done / 1000);
            out.flush();
        }
    }
}
