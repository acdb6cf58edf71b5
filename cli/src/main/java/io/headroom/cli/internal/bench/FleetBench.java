package io.headroom.cli.internal.bench;

import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.schemas.Topic;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Times a new forecast from its topic, through Flink and the worker, until every asset's new plan can be read. */
public final class FleetBench {
    private static final int ASSETS_PER_POOL = 1_000;
    private static final int WAVES = 3;

    /**
     * The timings for one size of fleet. The heap is what the whole JVM, broker included, holds after the last wave.
     */
    public record Result(int assets, double medianS, List<Double> wavesS, long heapMb) {}

    private FleetBench() {}

    /**
     * Runs the benchmark on copies of the pattern's assets. A wave is one re-plan of every asset. The first plans and
     * the first wave warm the code up, and are not timed.
     */
    public static Result run(Fleet pattern, int assets) {
        try (var pipeline = new BenchPipeline(FleetCopies.of(pattern, assets, ASSETS_PER_POOL))) {
            pipeline.planFirstQuarter();
            timeWaveS(pipeline);
            List<Double> wavesS =
                    Stream.generate(() -> timeWaveS(pipeline)).limit(WAVES).toList();
            MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
            memory.gc();
            return new Result(
                    assets,
                    wavesS.stream().sorted().toList().get(WAVES / 2),
                    wavesS,
                    memory.getHeapMemoryUsage().getUsed() >> 20);
        }
    }

    private static double timeWaveS(BenchPipeline pipeline) {
        // Let the readers finish the previous wave's ladders, which are still being read when its last plan appears.
        LockSupport.parkNanos(Duration.ofSeconds(3).toNanos());
        long wanted = pipeline.count(Topic.PLANS) + pipeline.plants.size();
        long startNanos = System.nanoTime();
        pipeline.publishForecast();
        // Without this pause the tick may overtake the forecast, and the wave would wait for the next tick.
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        pipeline.tickUntil(pipeline.start, () -> pipeline.count(Topic.PLANS) >= wanted);
        return (System.nanoTime() - startNanos) / 1e9;
    }
}
