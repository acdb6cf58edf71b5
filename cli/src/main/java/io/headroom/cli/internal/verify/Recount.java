package io.headroom.cli.internal.verify;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.bus.DirectBus;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.engine.internal.stage.Letter;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.UnreadableRecordException;
import io.headroom.schemas.internal.records.Entries;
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
public record Recount(Instant from, Instant to, int entries, List<String> differing) {
    /** A live ledger may still be revising a quarter-hour that ended less than this long ago. */
    private static final Duration AT_REST_AFTER = Duration.ofMinutes(10);

    /** Compares the quarter-hours of the given period, which ends at the last tick on the clock topic. */
    public static Recount of(Roster roster, Policy policy, Brokers brokers, Duration period) {
        Tick last = lastTick(brokers)
                .orElseThrow(() -> new BadInputException("the clock topic is empty, so no books have been kept"));
        Instant to = Quarters.start(
                Quarters.of(last.getReplayed() ? last.getTime() : last.getTime().minus(AT_REST_AFTER)));
        Instant from = to.minus(period);
        Stage stage = new LedgerStage(roster, policy);
        var bus = new DirectBus(List.of(stage));
        Map<String, LedgerEntry> own = new HashMap<>();
        Map<String, LedgerEntry> published = new HashMap<>();
        TopicScan.readInOrder(
                brokers, stage.inputs(), letter -> answers(bus, letter).forEach(record -> keep(record, from, to, own)));
        TopicScan.readAll(
                brokers,
                List.of(Topic.LEDGER),
                letter -> letter.openIfReadable().ifPresent(record -> keep(record, from, to, published)));
        Set<String> keys = new TreeSet<>(own.keySet());
        keys.addAll(published.keySet());
        return new Recount(
                from,
                to,
                keys.size(),
                keys.stream()
                        .filter(key -> !unrevised(own.get(key)).equals(unrevised(published.get(key))))
                        .toList());
    }

    private static Optional<Tick> lastTick(Brokers brokers) {
        List<Tick> ticks = new ArrayList<>();
        TopicScan.readLast(
                brokers,
                List.of(Topic.CLOCK),
                1,
                letter -> letter.openIfReadable().ifPresent(tick -> ticks.add((Tick) tick)));
        return ticks.stream().max(Comparator.comparing(Tick::getTime));
    }

    private static List<SpecificRecord> answers(Bus bus, Letter letter) {
        try {
            return bus.exchange(List.of(letter.open()));
        } catch (UnreadableRecordException | BadInputException | IllegalArgumentException wasADeadLetter) {
            return List.of();
        }
    }

    private static void keep(SpecificRecord record, Instant from, Instant to, Map<String, LedgerEntry> entries) {
        if (record instanceof LedgerEntry entry
                && !entry.getStart().isBefore(from)
                && entry.getStart().isBefore(to)) {
            entries.merge(Topic.LEDGER.keyOf(entry), entry, Entries::later);
        }
    }

    private static Optional<LedgerEntry> unrevised(@Nullable LedgerEntry entry) {
        return Optional.ofNullable(entry)
                .map(found -> LedgerEntry.newBuilder(found).setRevision(0).build());
    }
}
