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

    /** The heap is what the whole JVM, with its broker, still holds after the last wave. */
    public record Size(int assets, double medianS, List<Double> wavesS, long heapMb) {}

    private FleetBench() {}

    /** The assets are copies of the fleet's. The first plans and one more wave warm the code up, and are not timed. */
    public static Size run(Fleet pattern, int assets) {
        try (var stack = new LiveStack(Copies.of(pattern, assets, ASSETS_PER_POOL))) {
            stack.begin();
            wave(stack);
            List<Double> wavesS =
                    Stream.generate(() -> wave(stack)).limit(WAVES).toList();
            MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
            memory.gc();
            return new Size(
                    assets,
                    wavesS.stream().sorted().toList().get(WAVES / 2),
                    wavesS,
                    memory.getHeapMemoryUsage().getUsed() >> 20);
        }
    }

    private static double wave(LiveStack stack) {
        // The last wave's ladders are still being read when its last plan is out.
        LockSupport.parkNanos(Duration.ofSeconds(3).toNanos());
        long wanted = stack.count(Topic.PLANS) + stack.plants.size();
        long startNanos = System.nanoTime();
        stack.forecast();
        // Otherwise the tick may overtake the forecast, and the wave wait for the next.
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        stack.tickUntil(stack.start, () -> stack.count(Topic.PLANS) >= wanted);
        return (System.nanoTime() - startNanos) / 1e9;
    }
}
