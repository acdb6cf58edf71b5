package io.headroom.worker.internal.streams;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Topic;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** The metrics that Kafka Streams records for one stage. */
final class StageMetrics {
    private final Counter deadLetters;
    private final Timer reaction;
    private final Timer solving;

    StageMetrics(String stage, MeterRegistry registry) {
        deadLetters = Counter.builder("headroom.dead.letters")
                .description("Records that a stage refused")
                .tag("stage", stage)
                .register(registry);
        reaction = timer("reaction", "From a setpoint being written to its commands being sent", registry);
        solving = timer("solve", "Planning one asset or network", registry);
    }

    void countIfDeadLetter(RawRecord raw) {
        if (raw.topic().equals(Topic.DEAD_LETTERS.topicName())) {
            deadLetters.increment();
        }
    }

    void recordReactionTime(long writtenMs) {
        reaction.record(Math.max(0, System.currentTimeMillis() - writtenMs), TimeUnit.MILLISECONDS);
    }

    void timeSolve(Runnable work) {
        solving.record(work);
    }

    private static Timer timer(String name, String description, MeterRegistry registry) {
        return Timer.builder("headroom." + name)
                .description(description)
                .serviceLevelObjectives(LongStream.of(2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
    }
}
