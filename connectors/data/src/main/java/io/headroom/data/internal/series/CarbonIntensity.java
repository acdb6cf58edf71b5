package io.headroom.data.internal.series;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Computes the carbon intensity of the generation mix, with the emission factors of the IJmuiden papers. Fuels without
 * a factor are left out.
 */
public final class CarbonIntensity {
    private record Fuel(String name, double gKwh) {}

    /** The fuels, by ENTSO-E's code for the production type. */
    private static final Map<String, Fuel> FUELS = Map.ofEntries(
            fuel("B01", "biomass", 230),
            fuel("B02", "lignite", 1130),
            fuel("B04", "gas", 490),
            fuel("B05", "coal", 820),
            fuel("B06", "oil", 560),
            fuel("B09", "geothermal", 11),
            fuel("B10", "pumped_hydro", 348),
            fuel("B11", "river", 24),
            fuel("B12", "reservoir", 348),
            fuel("B14", "nuclear", 12),
            fuel("B16", "solar", 45),
            fuel("B17", "waste", 230),
            fuel("B18", "wind_offshore", 11),
            fuel("B19", "wind_onshore", 11),
            fuel("B20", "other", Double.NaN));

    private CarbonIntensity() {}

    public static String fuelName(String productionType) {
        Fuel fuel = FUELS.get(productionType);
        return fuel == null ? InputNames.normalise(productionType) : fuel.name;
    }

    public static String generationSeriesName(String fuelName) {
        return "generation_" + fuelName + "_mw";
    }

    /**
     * Adds the intensity as a series if the columns hold the generation of two or more fuels. A quarter-hour in which
     * one of those fuels is missing gets no value.
     */
    static void addTo(Map<String, Series> columns) {
        List<Map.Entry<Series, Double>> mix = FUELS.values().stream()
                .filter(fuel -> !Double.isNaN(fuel.gKwh) && columns.containsKey(generationSeriesName(fuel.name)))
                .sorted(Comparator.comparing(Fuel::name))
                .map(fuel -> Map.entry(requireNonNull(columns.get(generationSeriesName(fuel.name))), fuel.gKwh))
                .toList();
        if (mix.size() > 1) {
            Series any = mix.get(0).getKey();
            columns.putIfAbsent(
                    SeriesNames.CO2,
                    Series.of(
                            any.firstQuarter(),
                            any.endQuarter(),
                            quarter -> Numbers.roundOffNoise(mix.stream()
                                            .mapToDouble(part -> part.getKey().at(quarter) * part.getValue())
                                            .sum()
                                    / mix.stream()
                                            .mapToDouble(part -> part.getKey().at(quarter))
                                            .sum())));
        }
    }

    private static Map.Entry<String, Fuel> fuel(String type, String name, double gKwh) {
        return Map.entry(type, new Fuel(name, gKwh));
    }
}
