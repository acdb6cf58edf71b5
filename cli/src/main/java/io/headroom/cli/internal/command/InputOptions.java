package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Times;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that select a command's series files and override settings of its fleet file. */
final class InputOptions {
    @Option(
            names = "--series",
            paramLabel = "FILE",
            description =
                    "A file of prices and weather, in any format that import reads. Repeat the option to merge several files.")
    private List<Path> seriesFiles = List.of();

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Override a setting of the fleet file, such as 'assets.*.safety_margin_m=0.03'.")
    private Map<String, String> overrides = Map.of();

    @Mixin
    private final SeriesFileOptions fileOptions = new SeriesFileOptions();

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec spec;

    private List<BalanceDelta> recordedBalanceDelta = List.of();

    FleetIndex readFleet(Path file) {
        return readFleet(file, Map.of());
    }

    FleetIndex readFleet(Path file, Map<String, String> further) {
        Map<String, String> all = new LinkedHashMap<>(overrides);
        // Removing these paths first puts the further overrides last in the map, so that they are applied after every
        // --set.
        all.keySet().removeAll(further.keySet());
        all.putAll(further);
        return new FleetIndex(FleetFile.read(file, all));
    }

    List<Path> seriesFiles() {
        return seriesFiles;
    }

    boolean hasSeries() {
        return !seriesFiles.isEmpty();
    }

    SeriesSet readSeries(FleetIndex fleet) {
        return readSeries(fleet, seriesFiles);
    }

    SeriesSet readSeries(FleetIndex fleet, List<Path> files) {
        if (files.isEmpty()) {
            throw new BadInputException("--series: name a file with prices and weather");
        }
        ImportResult imported = fileOptions.read(
                files, fleet.market(), requireNonNull(spec).commandLine().getErr());
        recordedBalanceDelta = imported.balanceDeltas();
        return withRunoff(imported.series(), fleet);
    }

    /** Adds modelled inflow where the files have only rain, as downloaded weather does. */
    private SeriesSet withRunoff(SeriesSet data, FleetIndex fleet) {
        Map<String, Series> columns = new HashMap<>(data.columns());
        for (RunoffModel model : fleet.definition().forecastModels().runoff()) {
            if (!data.has(model.series()) && data.has(model.rainSeries())) {
                columns.put(model.series(), model.simulate(data.get(model.rainSeries())));
                requireNonNull(spec)
                        .commandLine()
                        .getErr()
                        .println("headroom: " + model.series() + " is modelled from " + model.rainSeries()
                                + ", since no file has it");
            }
        }
        return new SeriesSet(data.source(), columns);
    }

    /** The TSO's recorded balance delta in the series files that were read last; empty if they held none. */
    List<BalanceDelta> recordedBalanceDelta() {
        return recordedBalanceDelta;
    }

    /** Parses an option's value, an ISO instant or a date at local midnight, into the index of a quarter-hour. */
    static long parseQuarter(String option, String text, FleetIndex fleet) {
        Instant time = Times.parse(text, fleet.market().zone(), new InputLocation(option, 0));
        if (!Quarters.isBoundary(time)) {
            throw new BadInputException(option + ": " + text + " is not the start of a quarter-hour");
        }
        return Quarters.of(time);
    }

    /** Converts an option's value in hours to a number of quarter-hours, and refuses a fraction of one. */
    static int hoursToQuarters(String option, double hours) {
        double quarters = hours * Quarters.PER_HOUR;
        if (!(quarters >= 1 && quarters <= 100 * 366 * Quarters.PER_DAY) || quarters != Math.rint(quarters)) {
            throw new BadInputException(
                    option + ": " + hours + " hours is not a positive multiple of 0.25, or is more than a century");
        }
        return (int) quarters;
    }

    static int requireInRange(String option, int value, int min, int max) {
        if (value < min || value > max) {
            throw new BadInputException(option + ": " + value + " is outside the range " + min + " to " + max);
        }
        return value;
    }

    /** The path of a fleet file that ships with Headroom. */
    static Path shippedFleet(String name) {
        return Path.of(System.getProperty("headroom.home", "."), "fleets", name);
    }
}
