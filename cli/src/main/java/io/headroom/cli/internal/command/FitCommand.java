package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.basin.PumpMeasurements;
import io.headroom.data.internal.basin.PumpYaml;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.fit.PumpFit;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.internal.fleet.TideYaml;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code fit} command: fits pump curves, or a tide model, to measurements. */
@CommandLine.Command(
        name = "fit",
        description = "Fit pump curves or a tide model to measurements, and print the YAML for a fleet file.")
final class FitCommand implements Runnable {
    private static final int MAX_SPEEDS = 50;

    @Parameters(
            paramLabel = "FILE",
            description =
                    "A CSV file with the columns flow_m3s, head_m and power_kw, and a column for the mode or speed if the pump has several.")
    private Path file = Path.of("");

    @Option(
            names = "--speeds",
            paramLabel = "N",
            description = "How many modes to divide the range of a variable-speed pump into. Default: 7.")
    private int speeds = 7;

    @Option(
            names = "--tide",
            paramLabel = "COLUMN",
            description =
                    "Fit a harmonic tide model to this column of a series file, instead of pump curves. Times without an offset are UTC.")
    private @Nullable String tideColumn;

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {
        if (tideColumn == null) {
            fitPumps();
        } else {
            fitTide(InputNames.normalise(tideColumn));
        }
    }

    private void fitTide(String column) {
        SeriesSet data = SeriesFiles.read(List.of(file), ZoneOffset.UTC);
        data.require(column, 0, 0);
        String yaml;
        try {
            yaml = TideYaml.format(TideModel.fit(column, data.get(column)));
        } catch (BadInputException e) {
            throw InputLocation.of(file).error(requireNonNull(e.getMessage()));
        }
        output.text().print(yaml);
        output.printJson(Map.of("yaml", yaml));
    }

    private void fitPumps() {
        InputOptions.requireInRange("--speeds", speeds, 1, MAX_SPEEDS);
        PumpMeasurements measured = PumpMeasurements.read(file);
        List<PumpFit.FittedMode> modes = new ArrayList<>();
        try {
            measured.byMode()
                    .forEach((name, points) -> modes.addAll(
                            measured.hasSpeeds()
                                    ? PumpFit.fitModesBySpeed(points, speeds)
                                    : List.of(PumpFit.fitMode(name, points))));
        } catch (BadInputException e) {
            throw InputLocation.of(file).error(requireNonNull(e.getMessage()));
        }
        if (measured.skippedRows() > 0) {
            output.err()
                    .printf(
                            "Skipped %d rows in which the pump stood still or a value is missing.%n",
                            measured.skippedRows());
        }
        String yaml = PumpYaml.toYaml(modes, measured.headsM());
        output.text().print(yaml);
        output.printJson(Map.of(
                "yaml",
                yaml,
                "modes",
                modes.stream().map(CommandOutput::fieldsOf).toList(),
                "skipped_rows",
                measured.skippedRows()));
    }
}
