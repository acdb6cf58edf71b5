package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.basin.Surroundings;
import io.headroom.domain.internal.basin.WindSetUp;
import io.headroom.domain.internal.plant.Source;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value.Scalar;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads the sources of a basin's boundary conditions: inflow, outer level and wind set-up. */
final class SurroundingsReader {
    /** The flow in m³/s that a runoff of 1 mm an hour gives from one square metre. */
    private static final double M3S_PER_MM_H_M2 = 1e-3 / 3600;

    private static final double WIND_COEFFICIENT = 3.4e-6;

    private SurroundingsReader() {}

    static Surroundings read(Section asset, Source outerLevelM) {
        return new Surroundings(
                inflow(asset.get("inflow")),
                outerLevelM,
                asset.find("wind").map(SurroundingsReader::wind).orElse(null));
    }

    static Source inflow(Field field) {
        Section inflow = field.section("series", "catchment_ha", "catchment_km2", "factor", "base_m3s");
        Optional<Field> catchment =
                inflow.atMostOneOf("catchment_ha", "catchment_km2").map(inflow::get);
        double factor = inflow.number("factor", Range.NOT_NEGATIVE, 1);
        if (catchment.isEmpty() && !inflow.has("series")) {
            if (inflow.has("factor") || !inflow.has("base_m3s")) {
                throw field.error("needs a series or a catchment_ha, or else base_m3s alone");
            }
            return Source.constant(inflow.number("base_m3s", Range.ANY));
        }
        String series =
                inflow.find("series").map(SurroundingsReader::seriesName).orElse(SeriesNames.RUNOFF);
        if (catchment.isEmpty() && series.endsWith("_mm_h")) {
            throw field.error("needs a catchment_ha to turn " + series + " into m3/s");
        }
        if (catchment.isPresent() && series.endsWith("_m3s")) {
            throw field.error("takes no catchment, since " + series + " is in m3/s already");
        }
        double toM3s = catchment
                .map(area -> BasinReader.squareMetres(area) * M3S_PER_MM_H_M2)
                .orElse(1.0);
        return new Source(series, factor * toM3s, inflow.number("base_m3s", Range.ANY, 0));
    }

    static Source outerLevel(Field field) {
        Section level = field.section("series", "fixed_m", "factor", "offset_m");
        double offsetM = level.number("offset_m", Range.LEVEL_M, 0);
        double factor = level.number("factor", Range.POSITIVE, 1);
        return level.oneOf("series", "fixed_m").equals("series")
                ? new Source(seriesName(level.get("series")), factor, offsetM)
                : Source.constant(factor * level.number("fixed_m", Range.LEVEL_M) + offsetM);
    }

    /** Reads a series name, normalised in the same way as the column names of series files. */
    static String seriesName(Field field) {
        String name = Names.normalise(field.text());
        if (name.isEmpty()) {
            throw field.error("must name a column, not " + Place.quote(field.text()));
        }
        return name;
    }

    static WindSetUp wind(Field field) {
        Section wind = field.section("coefficient", "depth_m", "fetch_m", "fitted");
        double depthM = wind.number("depth_m", Range.POSITIVE);
        if (wind.oneOf("fetch_m", "fitted").equals("fetch_m")) {
            return WindSetUp.ofFetch(
                    wind.number("coefficient", Range.POSITIVE, WIND_COEFFICIENT),
                    depthM,
                    byDirection(wind.get("fetch_m"), fetch -> fetch.number(Range.ANY)));
        }
        Map<Integer, WindSetUp.Term> given = byDirection(wind.get("fitted"), fit -> term(fit, depthM));
        if (given.isEmpty()) {
            throw wind.get("fitted").error("must not be empty");
        }
        Map<Integer, WindSetUp.Term> all = new HashMap<>();
        IntStream.range(0, 36)
                .map(tens -> 10 * tens)
                .forEach(degrees -> all.put(
                        degrees,
                        Collections.min(
                                        given.entrySet(),
                                        Comparator.comparingDouble(
                                                near -> Math.abs(Math.IEEEremainder(near.getKey() - degrees, 360))))
                                .getValue()));
        return new WindSetUp(all);
    }

    private static WindSetUp.Term term(Field fit, double depthM) {
        List<Field> abc = fit.items();
        if (abc.size() != 3) {
            throw fit.error("needs [a, b, c] for each direction, as in c x speed^a / depth^b");
        }
        return new WindSetUp.Term(
                abc.get(2).number(new Range(-1, 1))
                        / Math.pow(depthM, abc.get(1).number(new Range(0, 3))),
                abc.get(0).number(new Range(0.1, 4)));
    }

    private static <T> Map<Integer, T> byDirection(Field table, Function<Field, T> reader) {
        Map<Integer, T> values = new TreeMap<>();
        table.mapping().entries().forEach((key, entry) -> {
            var direction = new Field("a wind direction", Scalar.of(entry.place(), key));
            int degrees = direction.whole(0, 360);
            if (degrees % 10 != 0) {
                throw direction.error("must be in whole tens of degrees, not " + degrees);
            }
            if (values.put(degrees % 360, reader.apply(new Field(table.name(), entry.value()))) != null) {
                throw direction.error("is given twice: " + degrees);
            }
        });
        return values;
    }
}
