package io.headroom.cli.internal.command;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.data.internal.export.CsvWriter;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.data.internal.trades.FillsCsv;
import io.headroom.data.internal.trades.MeterCsv;
import io.headroom.data.internal.trades.SeriesRecords;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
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
                "Publish prices, water levels, weather, trades or meter data on the topics. The file's format is detected from its content.")
final class ImportCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The file to import; docs/series.md lists the formats.")
    private Path file = Path.of("");

    @Option(
            names = "--fleet",
            paramLabel = "FLEET",
            description =
                    "The fleet file, which trades and meter data require. It also sets the time zone, which is otherwise Dutch.")
    private @Nullable Path fleetFile;

    @Option(
            names = "--known-at",
            paramLabel = "T",
            description =
                    "When the data became known. Data that became known later replaces earlier data. Default: now.")
    private @Nullable String knownAt;

    @Option(
            names = "--print",
            description = "Print what was read instead of publishing it: series as CSV, anything else as JSON lines.")
    private boolean printOnly;

    @Mixin
    private final SeriesFileOptions fileOptions = new SeriesFileOptions();

    @Mixin
    private final BrokerOptions brokerOptions = new BrokerOptions();

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        FleetIndex fleet = fleetFile == null ? null : new FleetIndex(FleetFile.read(fleetFile));
        MarketRules market = fleet == null ? MarketRules.PROFILES.get(0) : fleet.market();
        Instant known = knownAt == null
                ? Instant.now().truncatedTo(ChronoUnit.MILLIS)
                : Times.parse(knownAt, market.zone(), new InputLocation("--known-at", 0));
        List<? extends SpecificRecord> records = readTradesOrMeterData(fleet, known);
        if (records == null) {
            ImportResult imported = fileOptions.read(List.of(file), fleet == null ? null : market, output.err());
            if (printOnly) {
                print(imported.series());
                output.printJson(Map.of("series", imported.series().columns().keySet()));
                return;
            }
            records = imported.balanceDeltas().isEmpty()
                    ? SeriesRecords.toRecords(imported.series(), known)
                    : imported.balanceDeltas().stream()
                            .map(delta -> SeriesRecords.withKnownAt(
                                    delta,
                                    delta.getKnownAt()
                                            .plusSeconds(market.balancing().signalDelayS())))
                            .toList();
        }
        List<RawRecord> encoded = records.stream().map(RawRecord::of).toList();
        if (printOnly) {
            encoded.forEach(raw -> output.text().println(RecordJson.of(raw)));
        } else {
            brokerOptions.withBrokers(kafka -> KafkaClients.sendAndWait(kafka, encoded));
            output.text().printf("Published %,d records from %s%n", encoded.size(), file);
        }
        output.printJson(Map.of(
                "records",
                encoded.stream()
                        .collect(Collectors.groupingBy(RawRecord::topic, TreeMap::new, Collectors.counting()))));
    }

    /** The trades or meter data in the file, or null if the file holds something else. */
    private @Nullable List<? extends SpecificRecord> readTradesOrMeterData(@Nullable FleetIndex fleet, Instant known) {
        CsvReader opened;
        try {
            // A pipe can be read only once, so its header is not inspected here: it is assumed to hold series.
            opened = Files.isRegularFile(file) ? CsvReader.open(file, List.of("mw", "kwh")) : null;
        } catch (BadInputException otherFormat) {
            opened = null;
        }
        if (opened == null) {
            return null;
        }
        try (CsvReader csvReader = opened) {
            boolean holdsFills = FillsCsv.matchesHeader(csvReader.columns());
            if (!holdsFills && !MeterCsv.matchesHeader(csvReader.columns())) {
                return null;
            }
            if (fleet == null) {
                throw csvReader
                        .location()
                        .error("the file names pools or assets, so give their fleet file with --fleet");
            }
            return holdsFills ? FillsCsv.read(csvReader, fleet, known) : MeterCsv.read(csvReader, fleet, known);
        }
    }

    private void print(SeriesSet data) {
        var text = new StringBuilder();
        var csvWriter = new CsvWriter(text, "time", "series", "value");
        data.columns()
                .forEach((name, series) -> LongStream.range(series.firstQuarter(), series.endQuarter())
                        .filter(series::has)
                        .forEach(quarter -> csvWriter.writeRow(Quarters.start(quarter), name, series.at(quarter))));
        output.text().print(text);
    }
}
