package io.headroom.cli.internal.bench;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Helpers that warm code up and time it on the calling thread. */
public final class Timing {
    private Timing() {}

    /** Repeats the work for the given period, so that the JIT has compiled it before it is timed. */
    public static void warmUp(Duration period, Runnable work) {
        for (long end = System.nanoTime() + period.toNanos(); System.nanoTime() < end; ) {
            work.run();
        }
    }

    /** Runs the work several times, and returns the durations in ascending order. */
    public static double[] sortedMs(int runs, Runnable work) {
        return IntStream.range(0, runs)
                .mapToDouble(run -> {
                    long start = System.nanoTime();
                    work.run();
                    return (System.nanoTime() - start) / 1e6;
                })
                .sorted()
                .toArray();
    }

    public static double medianMs(int runs, Runnable work) {
        return sortedMs(runs, work)[runs / 2];
    }

    public static double geometricMean(DoubleStream values) {
        return Math.exp(values.map(Math::log).average().orElseThrow());
    }

    static void sleepUntil(long dueNanos) {
        while (System.nanoTime() < dueNanos) {
            LockSupport.parkNanos(dueNanos - System.nanoTime());
        }
    }
}
