package io.headroom.connectors.internal.fleet;

import io.headroom.connectors.internal.text.Names;
import io.headroom.connectors.internal.text.Place;
import io.headroom.connectors.internal.yaml.Field;
import io.headroom.connectors.internal.yaml.Range;
import io.headroom.connectors.internal.yaml.Section;
import io.headroom.connectors.internal.yaml.Value.Scalar;
import io.headroom.domain.internal.basin.Source;
import io.headroom.domain.internal.basin.Surroundings;
import io.headroom.domain.internal.basin.WindSetUp;
import io.headroom.domain.internal.time.SeriesNames;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads where an asset's inflow, outer level and wind come from. */
final class SurroundingsReader {
    /** Runoff of 1 mm an hour from a square metre, in m³/s. */
    private static final double M3S_PER_MM_H_M2 = 1e-3 / 3600;

    private static final double WIND_COEFFICIENT = 3.4e-6;

    private SurroundingsReader() {}

    static Surroundings read(Section asset) {
        return new Surroundings(
                inflow(asset.get("inflow")),
                outerLevel(asset.get("outer_level")),
                asset.find("wind").map(SurroundingsReader::wind).orElse(null));
    }

    private static Source inflow(Field field) {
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

    private static Source outerLevel(Field field) {
        Section level = field.section("series", "fixed_m", "factor", "offset_m");
        double offsetM = level.number("offset_m", Range.LEVEL_M, 0);
        double factor = level.number("factor", Range.POSITIVE, 1);
        return level.oneOf("series", "fixed_m").equals("series")
                ? new Source(seriesName(level.get("series")), factor, offsetM)
                : Source.constant(factor * level.number("fixed_m", Range.LEVEL_M) + offsetM);
    }

    /** Spelt as series files spell their columns. */
    static String seriesName(Field field) {
        String name = Names.normalise(field.text());
        if (name.isEmpty()) {
            throw field.error("must name a column, not " + Place.quote(field.text()));
        }
        return name;
    }

    private static WindSetUp wind(Field field) {
        Section wind = field.section("coefficient", "depth_m", "fetch_m");
        Map<Integer, Double> fetches = new HashMap<>();
        wind.get("fetch_m").mapping().entries().forEach((key, entry) -> {
            var direction = new Field("a wind direction", Scalar.of(entry.place(), key));
            int degrees = direction.whole(0, 360);
            if (degrees % 10 != 0) {
                throw direction.error("must be in whole tens of degrees, not " + degrees);
            }
            if (fetches.put(degrees % 360, new Field("fetch_m", entry.value()).number(Range.ANY)) != null) {
                throw direction.error("is given twice: " + degrees);
            }
        });
        return new WindSetUp(
                wind.number("coefficient", Range.POSITIVE, WIND_COEFFICIENT),
                wind.number("depth_m", Range.POSITIVE),
                fetches);
    }
}
