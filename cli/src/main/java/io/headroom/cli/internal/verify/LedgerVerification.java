package io.headroom.cli.internal.verify;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.HeapStateStore;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRouting;
import io.headroom.engine.internal.stage.StageRunner;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.LedgerEntries;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The result of recomputing the ledger from its input topics, in one pass without Flink, and comparing it with the
 * published ledger.
 *
 * @param entries how many entries of the period are in either ledger
 * @param differing the keys of the entries that only one ledger has, or whose latest revisions differ
 */
public record LedgerVerification(Instant from, Instant to, int entries, List<String> differing) {
    /** A live ledger may still be revising a quarter-hour that ended less than this long ago. */
    private static final Duration REVISION_WINDOW = Duration.ofMinutes(10);

    /** Compares the quarter-hours of the given period, which ends at the last tick on the clock topic. */
    public static LedgerVerification run(
            FleetIndex fleet, MarketPolicy policy, KafkaConnection kafka, Duration period) {
        Tick last = lastTick(kafka)
                .orElseThrow(() -> new BadInputException("the clock topic is empty, so there is no ledger to verify"));
        Instant to = Quarters.start(
                Quarters.of(last.getReplayed() ? last.getTime() : last.getTime().minus(REVISION_WINDOW)));
        Instant from = to.minus(period);
        Stage stage = new LedgerStage(fleet, policy);
        Map<String, StageRunner> runners = new HashMap<>();
        Map<String, LedgerEntry> recomputed = new HashMap<>();
        Map<String, LedgerEntry> published = new HashMap<>();
        TopicScan.readInOrder(
                kafka,
                stage.inputs(),
                raw -> process(stage, runners, raw).forEach(sent -> keepLatest(sent.decode(), from, to, recomputed)));
        TopicScan.readAll(
                kafka,
                List.of(Topic.LEDGER),
                raw -> raw.decodeIfReadable().ifPresent(record -> keepLatest(record, from, to, published)));
        Set<String> keys = new TreeSet<>(recomputed.keySet());
        keys.addAll(published.keySet());
        return new LedgerVerification(
                from,
                to,
                keys.size(),
                keys.stream()
                        .filter(key ->
                                !withoutRevision(recomputed.get(key)).equals(withoutRevision(published.get(key))))
                        .toList());
    }

    private static Optional<Tick> lastTick(KafkaConnection kafka) {
        List<Tick> ticks = new ArrayList<>();
        TopicScan.readLast(
                kafka,
                List.of(Topic.CLOCK),
                1,
                raw -> raw.decodeIfReadable().ifPresent(tick -> ticks.add((Tick) tick)));
        return ticks.stream().max(Comparator.comparing(Tick::getTime));
    }

    /** Runs one record through the stage as a live host does, so that the same records become dead letters. */
    private static List<RawRecord> process(Stage stage, Map<String, StageRunner> runners, RawRecord raw) {
        List<RawRecord> sent = new ArrayList<>();
        StageRouting.route(
                stage,
                raw,
                (key, record) -> {
                    StageRunner runner = runners.computeIfAbsent(
                            key, unused -> new StageRunner(stage, key, new HeapStateStore(), false));
                    runner.process(raw, record);
                    sent.addAll(runner.flush());
                },
                sent::add);
        return sent;
    }

    private static void keepLatest(SpecificRecord record, Instant from, Instant to, Map<String, LedgerEntry> entries) {
        if (record instanceof LedgerEntry entry
                && !entry.getStart().isBefore(from)
                && entry.getStart().isBefore(to)) {
            entries.merge(Topic.LEDGER.keyOf(entry), entry, LedgerEntries::latestRevision);
        }
    }

    private static Optional<LedgerEntry> withoutRevision(@Nullable LedgerEntry entry) {
        return Optional.ofNullable(entry)
                .map(found -> LedgerEntry.newBuilder(found).setRevision(0).build());
    }
}
