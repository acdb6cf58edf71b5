package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.Tso;
import io.headroom.simulator.internal.world.Wear;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Builds the result of a replay from the records that the stages send. */
final class Tally {
    private final Scenario scenario;
    private final Map<String, LedgerEntry> ledger = new HashMap<>();
    private final Map<AlarmKind, Long> alarms = new EnumMap<>(AlarmKind.class);
    private final Map<String, AssetEstimate> estimates = new TreeMap<>();
    private long commands;
    private long deadLetters;

    Tally(Scenario scenario) {
        this.scenario = scenario;
    }

    void take(SpecificRecord record) {
        if (record instanceof LedgerEntry entry && entry.getAssetId() == null) {
            ledger.merge(Topic.LEDGER.keyOf(entry), entry, Entries::later);
        } else if (record instanceof Alarm alarm) {
            alarms.merge(alarm.getKind(), 1L, Long::sum);
        } else if (record instanceof AssetEstimate estimate) {
            estimates.put(estimate.getAssetId(), estimate);
        } else if (record instanceof Command) {
            commands++;
        } else if (record instanceof DeadLetter) {
            deadLetters++;
        }
    }

    Outcome outcome(Collection<Plant> plants, Tso tso) {
        List<LedgerEntry> entries = ledger.values().stream()
                .sorted(Comparator.comparing(LedgerEntry::getStart).thenComparing(LedgerEntry::getPoolId))
                .toList();
        Series co2 = scenario.data().get(SeriesNames.CO2);
        List<Wear> wear = plants.stream().map(Plant::wear).toList();
        return new Outcome(
                entries,
                entries.stream()
                        .mapToDouble(entry -> entry.getMeteredWh() * co2.at(Quarters.of(entry.getStart())) / 1e9)
                        .sum(),
                wear.stream().mapToLong(Wear::quartersOutside).sum(),
                plants.stream()
                        .collect(Collectors.groupingBy(
                                plant -> plant.asset().model().gauge(),
                                LinkedHashMap::new,
                                Collectors.collectingAndThen(Collectors.toList(), this::levels))),
                figures(wear),
                List.copyOf(estimates.values()),
                wear.stream().mapToLong(Wear::starts).sum(),
                tso.activations(),
                tso.rejectedMessages(),
                commands,
                deadLetters,
                alarms);
    }

    private Outcome.Levels levels(List<Plant> plants) {
        return new Outcome.Levels(
                plants.stream()
                        .mapToDouble(plant -> plant.wear().worstBreach())
                        .max()
                        .orElseThrow(),
                plants.stream()
                        .mapToDouble(plant -> plant.level()
                                - plant.asset()
                                        .model()
                                        .bands()
                                        .at(scenario.end())
                                        .targetM())
                        .average()
                        .orElseThrow());
    }

    private static Map<String, Double> figures(List<Wear> wear) {
        Map<String, Double> figures = new TreeMap<>();
        for (Wear one : wear) {
            if (one.gateM3() > 0) {
                figures.merge("gate_m3", one.gateM3(), Double::sum);
            }
            one.readouts().forEach((name, seen) -> {
                figures.merge("least_" + name, seen.getMin(), Math::min);
                figures.merge("most_" + name, seen.getMax(), Math::max);
            });
        }
        return figures;
    }
}
