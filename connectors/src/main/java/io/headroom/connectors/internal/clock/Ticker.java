package io.headroom.connectors.internal.clock;

import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.kafka.Brokers;
import io.headroom.schemas.internal.kafka.TopicScan;
import io.headroom.schemas.internal.stage.StageClock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Makes live ticks. Their sequence rises whatever the machine's clock does, also across a restart. */
public final class Ticker {

    private static final int TICKS_LOOKED_AT = 1_000;

    private long sequence;
    private Instant last = Instant.EPOCH;

    /** It goes on from the last tick on the topic. */
    public Ticker(Brokers brokers) {
        sequence = lastOn(brokers).map(Tick::getSequence).orElse(0L);
    }

    /** The tick with the highest sequence. */
    public static Optional<Tick> lastOn(Brokers brokers) {
        List<Tick> ticks = new ArrayList<>();
        TopicScan.readLast(
                brokers,
                List.of(Topic.CLOCK),
                TICKS_LOOKED_AT,
                letter -> letter.openIfReadable().ifPresent(tick -> ticks.add((Tick) tick)));
        return ticks.stream().max(Comparator.comparingLong(Tick::getSequence));
    }

    /** One for each phase of each pool. */
    public List<Tick> at(Instant now, List<String> poolIds) {
        last = now.isBefore(last) && !now.plus(StageClock.LEAST_STEP_BACK).isBefore(last) ? last : now;
        sequence = Math.max(sequence + 1, last.toEpochMilli());
        return Arrays.stream(Phase.values())
                .flatMap(phase -> poolIds.stream().map(poolId -> new Tick(poolId, last, phase, sequence, false)))
                .toList();
    }
}
