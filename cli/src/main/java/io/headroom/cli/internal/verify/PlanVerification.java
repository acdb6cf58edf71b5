package io.headroom.cli.internal.verify;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.worker.internal.planning.PlanningStage;
import io.headroom.worker.internal.planning.basin.Deadline;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The result of solving a published plan again from the triggers that led to it.
 *
 * @param recomputed the recomputed plan; empty if the triggers no longer lead to a plan with that sequence number
 */
public record PlanVerification(Plan published, Optional<Plan> recomputed) {
    /** Recomputes the asset's plan with the given sequence number, or its latest plan if the number is null. */
    public static PlanVerification run(
            FleetIndex fleet, MarketPolicy policy, KafkaConnection kafka, Asset asset, @Nullable Long sequence) {
        Plan published = read(kafka, Topic.PLANS, asset.id(), Plan.class).stream()
                .filter(plan -> sequence == null || plan.getSequence() == sequence)
                .max(Comparator.comparingLong(Plan::getSequence))
                .orElseThrow(() -> new BadInputException("the plans topic has no plan for " + asset.id()
                        + (sequence == null ? "" : " with sequence number " + sequence)));
        String key = fleet.networkOf(asset.id()).map(BasinNetwork::id).orElse(asset.id());
        // A busy planner skips triggers, and the same ones must be skipped here. A trigger was solved if a ladder has
        // its sequence number. Triggers older than the oldest retained ladder are assumed to have been solved.
        NavigableSet<Long> solvedSequences = new TreeSet<>();
        TopicScan.readAll(
                kafka,
                List.of(Topic.LADDERS),
                raw -> raw.decodeIfReadable()
                        .map(Ladder.class::cast)
                        .filter(ladder -> ladder.getAssetId().equals(key))
                        .ifPresent(ladder -> solvedSequences.add(ladder.getSequence())));
        Stage.Handler planner = new PlanningStage(fleet, policy, Deadline.NONE).open(key, KeyedState.inMemory());
        List<Plan> solved = new ArrayList<>();
        Consumer<SpecificRecord> out = record -> {
            if (record instanceof Plan plan
                    && plan.getAssetId().equals(asset.id())
                    && plan.getSequence() == published.getSequence()) {
                solved.add(plan);
            }
        };
        for (Trigger trigger : read(kafka, Topic.TRIGGERS, key, Trigger.class)) {
            if (solved.isEmpty()) {
                planner.process(trigger, out);
                if (solvedSequences.floor(trigger.getSequence()) == null
                        || solvedSequences.contains(trigger.getSequence())) {
                    planner.flush(out);
                }
            }
        }
        return new PlanVerification(published, solved.stream().findFirst());
    }

    public boolean isSame() {
        return recomputed.equals(Optional.of(published));
    }

    private static <T> List<T> read(KafkaConnection kafka, Topic topic, String key, Class<T> type) {
        byte[] wanted = key.getBytes(StandardCharsets.UTF_8);
        List<T> records = new ArrayList<>();
        TopicScan.readAll(kafka, List.of(topic), raw -> {
            if (Arrays.equals(raw.key(), wanted)) {
                raw.decodeIfReadable().map(type::cast).ifPresent(records::add);
            }
        });
        return records;
    }
}
