package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.data.internal.pumps.PumpMeasurements;
import io.headroom.data.internal.pumps.PumpYaml;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fit.PumpFit;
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
        description = "Fit pump curves or a tide to measurements, and print them for a fleet file.")
final class FitCommand implements Runnable {
    private static final int MAX_SPEEDS = 50;

    @Parameters(
            paramLabel = "FILE",
            description = "A CSV with flow_m3s, head_m and power_kw, and a mode or a speed if the pump has several.")
    private Path file = Path.of("");

    @Option(
            names = "--speeds",
            paramLabel = "N",
            description = "How many modes to make of a range of speeds. Default: 7.")
    private int speeds = 7;

    @Option(
            names = "--tide",
            paramLabel = "COLUMN",
            description =
                    "Fit harmonic constants to this column of a series file instead. Times without an offset are UTC.")
    private @Nullable String tideColumn;

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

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
        commandOutput.text().print(yaml);
        commandOutput.printJson(Map.of("yaml", yaml));
    }

    private void fitPumps() {
        if (speeds < 1 || speeds > MAX_SPEEDS) {
            throw new BadInputException("--speeds: " + speeds + " is not from 1 to " + MAX_SPEEDS);
        }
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
            commandOutput
                    .err()
                    .printf(
                            "Skipped %d rows in which the pump stood still or a value is missing.%n",
                            measured.skippedRows());
        }
        String yaml = PumpYaml.toYaml(modes, measured.headsM());
        commandOutput.text().print(yaml);
        commandOutput.printJson(Map.of(
                "yaml",
                yaml,
                "modes",
                modes.stream().map(CommandOutput::fieldsOf).toList(),
                "skipped_rows",
                measured.skippedRows()));
    }
}
