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
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.simulator.internal.world.PlantStatistics;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.internal.world.SimulatedTso;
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
final class ResultCollector {
    private final Scenario scenario;
    private final Map<String, LedgerEntry> ledger = new HashMap<>();
    private final Map<AlarmKind, Long> alarms = new EnumMap<>(AlarmKind.class);
    private final Map<String, AssetEstimate> estimates = new TreeMap<>();
    private long commands;
    private long deadLetters;

    ResultCollector(Scenario scenario) {
        this.scenario = scenario;
    }

    void add(SpecificRecord record) {
        if (record instanceof LedgerEntry entry && entry.getAssetId() == null) {
            ledger.merge(Topic.LEDGER.keyOf(entry), entry, LedgerEntries::latestRevision);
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

    ReplayResult result(Collection<SimulatedPlant> plants, SimulatedTso simulatedTso) {
        List<LedgerEntry> entries = ledger.values().stream()
                .sorted(Comparator.comparing(LedgerEntry::getStart).thenComparing(LedgerEntry::getPoolId))
                .toList();
        Series co2 = scenario.data().get(SeriesNames.CO2);
        List<PlantStatistics> wear =
                plants.stream().map(SimulatedPlant::statistics).toList();
        return new ReplayResult(
                entries,
                entries.stream()
                        .mapToDouble(entry -> entry.getMeteredWh() * co2.at(Quarters.of(entry.getStart())) / 1e9)
                        .sum(),
                wear.stream().mapToLong(PlantStatistics::quartersOutside).sum(),
                plants.stream()
                        .collect(Collectors.groupingBy(
                                simulatedPlant -> simulatedPlant.asset().model().gauge(),
                                LinkedHashMap::new,
                                Collectors.collectingAndThen(Collectors.toList(), this::gaugeSummary))),
                figures(wear),
                List.copyOf(estimates.values()),
                wear.stream().mapToLong(PlantStatistics::starts).sum(),
                simulatedTso.activations(),
                simulatedTso.rejectedMessages(),
                commands,
                deadLetters,
                alarms);
    }

    private ReplayResult.GaugeSummary gaugeSummary(List<SimulatedPlant> plants) {
        return new ReplayResult.GaugeSummary(
                plants.stream()
                        .mapToDouble(
                                simulatedPlant -> simulatedPlant.statistics().worstBreach())
                        .max()
                        .orElseThrow(),
                plants.stream()
                        .mapToDouble(simulatedPlant -> simulatedPlant.trueValue()
                                - simulatedPlant
                                        .asset()
                                        .model()
                                        .bands()
                                        .at(scenario.end())
                                        .target())
                        .average()
                        .orElseThrow());
    }

    private static Map<String, Double> figures(List<PlantStatistics> wear) {
        Map<String, Double> figures = new TreeMap<>();
        for (PlantStatistics one : wear) {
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
