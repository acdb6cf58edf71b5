package io.headroom.settings.internal.plant;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.SeriesSource;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.util.Optional;

/** Reads series names, and inflows that are derived from a series and a catchment area. */
public final class SeriesSourceReader {
    /** The flow in m³/s that a runoff of 1 mm an hour gives from one square metre. */
    private static final double M3S_PER_MM_H_M2 = 1e-3 / 3600;

    private SeriesSourceReader() {}

    public static SeriesSource inflow(YamlField field) {
        YamlSection inflow = field.section("series", "catchment_ha", "catchment_km2", "factor", "base_m3s");
        Optional<YamlField> catchment =
                inflow.atMostOneOf("catchment_ha", "catchment_km2").map(inflow::get);
        double factor = inflow.number("factor", NumberRange.NOT_NEGATIVE, 1);
        if (catchment.isEmpty() && !inflow.has("series")) {
            if (inflow.has("factor") || !inflow.has("base_m3s")) {
                throw field.error("needs a series or a catchment_ha, or else base_m3s alone");
            }
            return SeriesSource.constant(inflow.number("base_m3s", NumberRange.ANY));
        }
        String series =
                inflow.find("series").map(SeriesSourceReader::seriesName).orElse(SeriesNames.RUNOFF);
        if (catchment.isEmpty() && series.endsWith("_mm_h")) {
            throw field.error("needs a catchment_ha to turn " + series + " into m3/s");
        }
        if (catchment.isPresent() && series.endsWith("_m3s")) {
            throw field.error("must not have a catchment, because " + series + " is in m3/s already");
        }
        double toM3s =
                catchment.map(area -> squareMetres(area) * M3S_PER_MM_H_M2).orElse(1.0);
        return new SeriesSource(series, factor * toM3s, inflow.number("base_m3s", NumberRange.ANY, 0));
    }

    /** Reads a series name, normalised in the same way as the column names of series files. */
    public static String seriesName(YamlField field) {
        String name = InputNames.normalise(field.text());
        if (name.isEmpty()) {
            throw field.error("must name a column, not " + InputLocation.quote(field.text()));
        }
        return name;
    }

    /** Converts an area to square metres. The key's suffix gives the unit: {@code _m2}, {@code _ha} or {@code _km2}. */
    public static double squareMetres(YamlField area) {
        double scale = area.name().endsWith("_km2") ? 1e6 : area.name().endsWith("_ha") ? 1e4 : 1;
        return scale * area.number(NumberRange.POSITIVE);
    }
}
