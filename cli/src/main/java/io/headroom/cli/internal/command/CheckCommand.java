package io.headroom.cli.internal.command;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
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
    private final Inputs inputs = new Inputs();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Roster roster = inputs.fleet(fleetFile);
        List<Asset> assets = roster.fleet().assets();
        var spot = new Policy(Strategy.SPOT, false, false, false);
        Set<String> needed = assets.stream()
                .flatMap(asset -> spot.seriesFor(roster, asset).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (inputs.hasSeries()) {
            SeriesSet data = inputs.series(roster);
            Series prices = data.get(SeriesNames.DAY_AHEAD);
            needed.forEach(name -> data.require(name, prices.firstQuarter(), prices.endQuarter()));
        }
        int pumps =
                assets.stream().mapToInt(asset -> asset.model().pumps().size()).sum();
        DoubleSummaryStatistics kw = assets.stream()
                .mapToDouble(asset -> asset.model().usualPowerKw())
                .summaryStatistics();
        output.words()
                .printf(
                        "%s is sound: %s, market %s%n",
                        fleetFile, roster.fleet().name(), roster.market().profile());
        output.words()
                .printf(
                        "  assets  %d, with %d pumps and about %,.0f kW; the largest takes %,.0f kW%n",
                        assets.size(), pumps, kw.getSum(), kw.getMax());
        output.words()
                .printf(
                        "  modes   %s%n",
                        assets.stream()
                                .collect(Collectors.groupingBy(Asset::mode, TreeMap::new, Collectors.counting()))
                                .entrySet()
                                .stream()
                                .map(mode -> mode.getValue() + " "
                                        + mode.getKey().name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", ")));
        roster.fleet()
                .networks()
                .forEach(network -> output.words().printf("  linked  %s%n", String.join(", ", network.members())));
        output.words().printf("  pools   %s%n", String.join(", ", roster.poolIds()));
        output.words().printf("  series  %s%n", String.join(", ", needed));
        output.result(new TreeMap<>(Map.of(
                "name",
                roster.fleet().name(),
                "assets",
                assets.size(),
                "pumps",
                pumps,
                "power_kw",
                Output.rounded(kw.getSum(), 1),
                "largest_kw",
                Output.rounded(kw.getMax(), 1),
                "pools",
                roster.poolIds(),
                "series",
                needed)));
    }
}
