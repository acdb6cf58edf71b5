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
@CommandLine.Command(name = "check", description = "Check a fleet file, and any series against it.")
final class CheckCommand implements Runnable {
    @Parameters(paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = inputOptions.readFleet(fleetFile);
        List<Asset> assets = fleet.definition().assets();
        var spot = new MarketPolicy(Strategy.SPOT, false, false, false);
        Set<String> needed = assets.stream()
                .flatMap(asset -> spot.seriesFor(fleet, asset).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (inputOptions.hasSeries()) {
            SeriesSet data = inputOptions.readSeries(fleet);
            Series prices = data.get(SeriesNames.DAY_AHEAD);
            needed.forEach(name -> data.require(name, prices.firstQuarter(), prices.endQuarter()));
        }
        int pumps = assets.stream()
                .mapToInt(asset -> asset.model().actuators().size())
                .sum();
        DoubleSummaryStatistics kw = assets.stream()
                .mapToDouble(asset -> asset.model().nominalPowerKw())
                .summaryStatistics();
        commandOutput
                .text()
                .printf(
                        "%s is sound: %s, market %s%n",
                        fleetFile, fleet.definition().name(), fleet.market().profile());
        commandOutput
                .text()
                .printf(
                        "  assets  %d, with %d pumps and about %,.0f kW; the largest takes %,.0f kW%n",
                        assets.size(), pumps, kw.getSum(), kw.getMax());
        commandOutput
                .text()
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
                .forEach(basinNetwork ->
                        commandOutput.text().printf("  linked  %s%n", String.join(", ", basinNetwork.members())));
        commandOutput.text().printf("  pools   %s%n", String.join(", ", fleet.poolIds()));
        commandOutput.text().printf("  series  %s%n", String.join(", ", needed));
        commandOutput.printJson(new TreeMap<>(Map.of(
                "name",
                fleet.definition().name(),
                "assets",
                assets.size(),
                "pumps",
                pumps,
                "power_kw",
                CommandOutput.rounded(kw.getSum(), 1),
                "largest_kw",
                CommandOutput.rounded(kw.getMax(), 1),
                "pools",
                fleet.poolIds(),
                "series",
                needed)));
    }
}
