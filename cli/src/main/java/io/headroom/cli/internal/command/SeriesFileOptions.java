package io.headroom.cli.internal.command;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.settings.internal.text.InputNames;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that resolve what a series file leaves ambiguous: its zone, station, date and series names. */
final class SeriesFileOptions {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description =
                    "The bidding zone to read from a file that has several, such as NL or DE-LU. Default: the fleet's zone.")
    private @Nullable String zone;

    @Option(
            names = "--station",
            paramLabel = "NAME",
            description = "The measuring station to read from a file that has several.")
    private @Nullable String station;

    @Option(names = "--date", paramLabel = "DATE", description = "The date of a file that gives only times of day.")
    private @Nullable LocalDate date;

    @Option(
            names = "--rename",
            paramLabel = "OLD=NEW",
            description = "Rename a series in the file to the name that the fleet file uses.")
    private Map<String, String> renames = Map.of();

    /**
     * Reads the files, and prints a warning for each thing that was skipped or looks wrong. Without a market, local
     * times are taken to be Dutch.
     */
    ImportResult read(List<Path> files, @Nullable MarketRules market, PrintWriter warnings) {
        Map<String, String> names = new HashMap<>();
        renames.forEach((from, to) -> names.put(InputNames.normalise(from), InputNames.normalise(to)));
        ImportResult imported = SeriesFiles.read(
                files,
                new ImportOptions(
                        (market == null ? MarketRules.PROFILES.get(0) : market).zone(),
                        zone,
                        market == null ? null : market.areaEic(),
                        station,
                        date,
                        names));
        names.forEach((from, to) -> {
            if (!imported.series().has(to)) {
                throw new BadInputException("--rename: "
                        + InputNames.describeUnknown(
                                "series", from, imported.series().columns().keySet()));
            }
        });
        imported.warnings().forEach(warning -> warnings.println("headroom: warning: " + warning));
        return imported;
    }
}
