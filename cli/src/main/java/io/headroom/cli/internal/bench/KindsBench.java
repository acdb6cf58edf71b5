package io.headroom.cli.internal.bench;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.worker.internal.planning.SinglePlanRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Times complete plans by the live planner, on one thread and with an empty cache: the backward and forward passes, the
 * check, and building the records.
 */
public final class KindsBench {
    private static final int RUNS = 15;
    private static final Duration WARM_UP = Duration.ofSeconds(4);

    /** The planning times of one fleet: the median over the windows, and the slowest window. */
    public record Result(String fleet, int hours, double medianMs, double slowestWindowMs) {}

    private KindsBench() {}

    public static Result run(FleetIndex fleet, SeriesSet data, List<Instant> starts) {
        Asset asset = fleet.definition().assets().get(0);
        int hours = asset.planning().horizonHours();
        List<SinglePlanRequest> windows = starts.stream()
                .map(start -> new SinglePlanRequest(
                        fleet,
                        asset,
                        data,
                        Quarters.of(start),
                        hours * Quarters.PER_HOUR,
                        asset.model().bands().at(start).target(),
                        null))
                .toList();
        Timing.warmUp(WARM_UP, () -> windows.forEach(SinglePlanRequest::solve));
        double[] ms = windows.stream()
                .mapToDouble(window -> Timing.medianMs(RUNS, window::solve))
                .sorted()
                .toArray();
        return new Result(fleet.definition().name(), hours, ms[ms.length / 2], ms[ms.length - 1]);
    }
}
