package io.headroom.cli.internal.verify;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.network.Network;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.worker.internal.planning.Deadline;
import io.headroom.worker.internal.planning.PlanningStage;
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
 * @param solved the recomputed plan; empty if the triggers no longer lead to a plan with that sequence number
 */
public record Replan(Plan published, Optional<Plan> solved) {
    /** Recomputes the asset's plan with the given sequence number, or its latest plan if the number is null. */
    public static Replan of(Roster roster, Policy policy, Brokers brokers, Asset asset, @Nullable Long sequence) {
        Plan published = read(brokers, Topic.PLANS, asset.id(), Plan.class).stream()
                .filter(plan -> sequence == null || plan.getSequence() == sequence)
                .max(Comparator.comparingLong(Plan::getSequence))
                .orElseThrow(() -> new BadInputException("the plans topic has no plan for " + asset.id()
                        + (sequence == null ? "" : " with the sequence " + sequence)));
        String key = roster.networkOf(asset.id()).map(Network::id).orElse(asset.id());
        // A busy planner skips triggers, and the same ones must be skipped here. A trigger was solved if a ladder has
        // its sequence number. Triggers older than the oldest retained ladder are assumed to have been solved.
        NavigableSet<Long> answered = new TreeSet<>();
        TopicScan.readAll(
                brokers,
                List.of(Topic.LADDERS),
                letter -> letter.openIfReadable()
                        .map(Ladder.class::cast)
                        .filter(ladder -> ladder.getAssetId().equals(key))
                        .ifPresent(ladder -> answered.add(ladder.getSequence())));
        Stage.Handler planner = new PlanningStage(roster, policy, Deadline.NONE).open(key, Memory.unstored());
        List<Plan> solved = new ArrayList<>();
        Consumer<SpecificRecord> out = record -> {
            if (record instanceof Plan plan
                    && plan.getAssetId().equals(asset.id())
                    && plan.getSequence() == published.getSequence()) {
                solved.add(plan);
            }
        };
        for (Trigger trigger : read(brokers, Topic.TRIGGERS, key, Trigger.class)) {
            if (solved.isEmpty()) {
                planner.on(trigger, out);
                if (answered.floor(trigger.getSequence()) == null || answered.contains(trigger.getSequence())) {
                    planner.flush(out);
                }
            }
        }
        return new Replan(published, solved.stream().findFirst());
    }

    public boolean isSame() {
        return solved.equals(Optional.of(published));
    }

    private static <T> List<T> read(Brokers brokers, Topic topic, String key, Class<T> type) {
        byte[] wanted = key.getBytes(StandardCharsets.UTF_8);
        List<T> records = new ArrayList<>();
        TopicScan.readAll(brokers, List.of(topic), letter -> {
            if (Arrays.equals(letter.key(), wanted)) {
                letter.openIfReadable().map(type::cast).ifPresent(records::add);
            }
        });
        return records;
    }
}
