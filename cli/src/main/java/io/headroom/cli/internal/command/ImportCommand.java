package io.headroom.cli.internal.command;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.data.internal.export.Csv;
import io.headroom.data.internal.series.Haul;
import io.headroom.data.internal.trades.FillsCsv;
import io.headroom.data.internal.trades.MeterCsv;
import io.headroom.data.internal.trades.SeriesRecords;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.stage.Letter;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.text.Times;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code import} command: publishes the content of a file on the topics. */
@CommandLine.Command(
        name = "import",
        description =
                "Put prices, water levels, weather, trades or meter data onto the topics. The format is told by the content.")
final class ImportCommand implements Runnable {
    @Parameters(paramLabel = "FILE")
    private Path file = Path.of("");

    @Option(
            names = "--fleet",
            paramLabel = "FLEET",
            description = "Needed for trades and meter data; it also sets the time zone, which is otherwise Dutch.")
    private @Nullable Path fleetFile;

    @Option(
            names = "--known-at",
            paramLabel = "T",
            description = "When the figures became known; later ones replace earlier ones. Default: now.")
    private @Nullable String knownAt;

    @Option(names = "--print", description = "Print what was read instead: series as CSV, anything else as JSON lines.")
    private boolean prints;

    @Mixin
    private final Picks picks = new Picks();

    @Mixin
    private final BrokerAccess access = new BrokerAccess();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Roster roster = fleetFile == null ? null : new Roster(FleetFile.read(fleetFile));
        MarketRules market = roster == null ? MarketRules.PROFILES.get(0) : roster.market();
        Instant known = knownAt == null
                ? Instant.now().truncatedTo(ChronoUnit.MILLIS)
                : Times.parse(knownAt, market.zone(), new Place("--known-at", 0));
        List<? extends SpecificRecord> records = ownFigures(roster, known);
        if (records == null) {
            Haul haul = picks.read(List.of(file), roster == null ? null : market, output.err());
            if (prints) {
                print(haul.series());
                output.result(Map.of("series", haul.series().columns().keySet()));
                return;
            }
            records = haul.signal().isEmpty()
                    ? SeriesRecords.of(haul.series(), known)
                    : haul.signal().stream()
                            .map(delta -> SeriesRecords.knownAt(
                                    delta,
                                    delta.getKnownAt()
                                            .plusSeconds(market.balancing().signalDelayS())))
                            .toList();
        }
        List<Letter> letters = records.stream().map(Letter::of).toList();
        if (prints) {
            letters.forEach(letter -> output.words().println(RecordJson.of(letter)));
        } else {
            access.use(brokers -> Clients.postAll(brokers, letters));
            output.words().printf("%,d records from %s are on the topics%n", letters.size(), file);
        }
        output.result(Map.of(
                "records",
                letters.stream().collect(Collectors.groupingBy(Letter::topic, TreeMap::new, Collectors.counting()))));
    }

    /** The trades or meter data in the file, or null if the file holds something else. */
    private @Nullable List<? extends SpecificRecord> ownFigures(@Nullable Roster roster, Instant known) {
        Table opened;
        try {
            // A pipe can be read only once, so its header is not inspected here: it is assumed to hold series.
            opened = Files.isRegularFile(file) ? Table.open(file, List.of("mw", "kwh")) : null;
        } catch (BadInputException otherFormat) {
            opened = null;
        }
        if (opened == null) {
            return null;
        }
        try (Table table = opened) {
            boolean holdsFills = FillsCsv.fits(table.columns());
            if (!holdsFills && !MeterCsv.fits(table.columns())) {
                return null;
            }
            if (roster == null) {
                throw table.place().error("it names pools or assets, so give their fleet file with --fleet");
            }
            return holdsFills ? FillsCsv.read(table, roster, known) : MeterCsv.read(table, roster, known);
        }
    }

    private void print(SeriesSet data) {
        var text = new StringBuilder();
        var csv = new Csv(text, "time", "series", "value");
        data.columns()
                .forEach((name, series) -> LongStream.range(series.firstQuarter(), series.endQuarter())
                        .filter(series::has)
                        .forEach(quarter -> csv.row(Quarters.start(quarter), name, series.at(quarter))));
        output.words().print(text);
    }
}
