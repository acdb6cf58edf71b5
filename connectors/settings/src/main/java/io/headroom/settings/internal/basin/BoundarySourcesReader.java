package io.headroom.settings.internal.basin;

import io.headroom.domain.internal.basin.BoundarySources;
import io.headroom.domain.internal.basin.WindSetUp;
import io.headroom.plant.SeriesSource;
import io.headroom.settings.internal.plant.SeriesSourceReader;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads the sources of a basin's boundary conditions: inflow, outer level and wind set-up. */
final class BoundarySourcesReader {
    private static final double WIND_COEFFICIENT = 3.4e-6;

    private BoundarySourcesReader() {}

    static BoundarySources read(YamlSection asset, SeriesSource outerLevelM) {
        return new BoundarySources(
                SeriesSourceReader.inflow(asset.get("inflow")),
                outerLevelM,
                asset.find("wind").map(BoundarySourcesReader::wind).orElse(null));
    }

    static SeriesSource outerLevel(YamlField field) {
        YamlSection level = field.section("series", "fixed_m", "factor", "offset_m");
        double offsetM = level.number("offset_m", NumberRange.LEVEL_M, 0);
        double factor = level.number("factor", NumberRange.POSITIVE, 1);
        return level.oneOf("series", "fixed_m").equals("series")
                ? new SeriesSource(SeriesSourceReader.seriesName(level.get("series")), factor, offsetM)
                : SeriesSource.constant(factor * level.number("fixed_m", NumberRange.LEVEL_M) + offsetM);
    }

    static WindSetUp wind(YamlField field) {
        YamlSection wind = field.section("coefficient", "depth_m", "fetch_m", "fitted");
        double depthM = wind.number("depth_m", NumberRange.POSITIVE);
        if (wind.oneOf("fetch_m", "fitted").equals("fetch_m")) {
            return WindSetUp.ofFetch(
                    wind.number("coefficient", NumberRange.POSITIVE, WIND_COEFFICIENT),
                    depthM,
                    byDirection(wind.get("fetch_m"), fetch -> fetch.number(NumberRange.ANY)));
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

    private static WindSetUp.Term term(YamlField fit, double depthM) {
        List<YamlField> abc = fit.items();
        if (abc.size() != 3) {
            throw fit.error("needs [a, b, c] for each direction, as in c x speed^a / depth^b");
        }
        return new WindSetUp.Term(
                abc.get(2).number(new NumberRange(-1, 1))
                        / Math.pow(depthM, abc.get(1).number(new NumberRange(0, 3))),
                abc.get(0).number(new NumberRange(0.1, 4)));
    }

    private static <T> Map<Integer, T> byDirection(YamlField table, Function<YamlField, T> reader) {
        Map<Integer, T> values = new TreeMap<>();
        table.mapping().entries().forEach((key, entry) -> {
            var direction = new YamlField("a wind direction", Scalar.of(entry.location(), key));
            int degrees = direction.integer(0, 360);
            if (degrees % 10 != 0) {
                throw direction.error("must be in whole tens of degrees, not " + degrees);
            }
            if (values.put(degrees % 360, reader.apply(new YamlField(table.name(), entry.value()))) != null) {
                throw direction.error("is given twice: " + degrees);
            }
        });
        return values;
    }
}
