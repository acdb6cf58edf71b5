package io.headroom.cli.internal.command;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code check} command: reads a fleet file, and prints a summary of the fleet or the first error. */
@CommandLine.Command(
        name = "check",
        description =
                "Check a fleet file and summarise it. With --series, also check that the series cover what the fleet needs.")
final class CheckCommand implements Runnable {
    @Parameters(paramLabel = "FLEET", description = "The fleet file.")
    private Path fleetFile = Path.of("");

    @Mixin
    private final InputOptions inputs = new InputOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputs.readFleet(fleetFile);
        List<Asset> assets = fleet.definition().assets();
        var spot = new MarketPolicy(Strategy.SPOT, false, false, false);
        Set<String> needed = assets.stream()
                .flatMap(asset -> spot.seriesFor(fleet, asset).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (inputs.hasSeries()) {
            SeriesSet data = inputs.readSeries(fleet);
            Series prices = data.get(SeriesNames.DAY_AHEAD);
            needed.forEach(name -> data.require(name, prices.firstQuarter(), prices.endQuarter()));
        }
        int actuators = assets.stream()
                .mapToInt(asset -> asset.model().actuators().size())
                .sum();
        DoubleSummaryStatistics kw = assets.stream()
                .mapToDouble(asset -> asset.model().nominalPowerKw())
                .summaryStatistics();
        output.text()
                .printf(
                        "%s is valid: %s, market %s%n",
                        fleetFile, fleet.definition().name(), fleet.market().profile());
        output.text()
                .printf(
                        "  assets  %d, with %s and about %,.0f kW in all; the largest takes %,.0f kW%n",
                        assets.size(), describeActuators(assets), kw.getSum(), kw.getMax());
        output.text()
                .printf(
                        "  modes   %s%n",
                        assets.stream()
                                .collect(Collectors.groupingBy(Asset::mode, TreeMap::new, Collectors.counting()))
                                .entrySet()
                                .stream()
                                .map(mode -> mode.getValue() + " "
                                        + mode.getKey().name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", ")));
        fleet.definition()
                .networks()
                .forEach(network -> output.text().printf("  linked  %s%n", String.join(", ", network.members())));
        output.text().printf("  pools   %s%n", String.join(", ", fleet.poolIds()));
        output.text().printf("  series  %s%n", String.join(", ", needed));
        output.printJson(new TreeMap<>(Map.of(
                "name",
                fleet.definition().name(),
                "assets",
                assets.size(),
                "pumps",
                actuators,
                "power_kw",
                CommandOutput.rounded(kw.getSum(), 1),
                "largest_kw",
                CommandOutput.rounded(kw.getMax(), 1),
                "pools",
                fleet.poolIds(),
                "series",
                needed)));
    }

    /** Counts the actuators by what they are called, as in "1 heater, 320 pumps". */
    private static String describeActuators(List<Asset> assets) {
        Map<String, Integer> counts = new TreeMap<>();
        assets.forEach(asset -> counts.merge(
                asset.model().gauge().actuatorNoun(), asset.model().actuators().size(), Integer::sum));
        return counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey() + (count.getValue() == 1 ? "" : "s"))
                .collect(Collectors.joining(", "));
    }
}
