package io.headroom.cli.internal.command;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.connectors.internal.export.Csv;
import io.headroom.connectors.internal.fleet.FleetFile;
import io.headroom.connectors.internal.series.SeriesFiles;
import io.headroom.connectors.internal.tennet.BalanceDeltaJson;
import io.headroom.connectors.internal.text.Place;
import io.headroom.connectors.internal.text.Table;
import io.headroom.connectors.internal.text.TextFiles;
import io.headroom.connectors.internal.text.Times;
import io.headroom.connectors.internal.trades.FillsCsv;
import io.headroom.connectors.internal.trades.MeterCsv;
import io.headroom.connectors.internal.trades.SeriesRecords;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.internal.kafka.Clients;
import io.headroom.schemas.internal.stage.Letter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts a file's content onto the topics. */
@CommandLine.Command(
        name = "import",
        description =
                "Put trades, meter data, series or TenneT's balance delta onto the topics. The kind of file is told by its content.")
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
        List<? extends SpecificRecord> records = TextFiles.isJson(file)
                ? BalanceDeltaJson.read(
                        file, Duration.ofSeconds(market.balancing().signalDelayS()))
                : ownFigures(roster, known);
        if (records == null) {
            SeriesSet data = SeriesFiles.read(List.of(file), market.zone());
            if (prints) {
                print(data);
                output.result(Map.of("series", data.columns().keySet()));
                return;
            }
            records = SeriesRecords.of(data, known);
        }
        List<Letter> letters = records.stream().map(Letter::of).toList();
        if (prints) {
            letters.forEach(letter -> output.words().println(RecordJson.of(letter)));
        } else {
            access.use(address -> Clients.postAll(address, letters));
            output.words().printf("%,d records from %s are on the topics%n", letters.size(), file);
        }
        output.result(Map.of(
                "records",
                letters.stream().collect(Collectors.groupingBy(Letter::topic, TreeMap::new, Collectors.counting()))));
    }

    /** Null if the file holds neither trades nor meter data. */
    private @Nullable List<? extends SpecificRecord> ownFigures(@Nullable Roster roster, Instant known) {
        try (Table table = Table.open(
                file,
                Stream.concat(Stream.of("mw", "kwh"), SeriesFiles.TIME_COLUMNS.stream())
                        .toList())) {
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
