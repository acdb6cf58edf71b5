package io.headroom.data.internal.formats;

import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Numbers;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts the units that sources use to Headroom's units. */
final class UnitConversions {
    /**
     * A conversion to one of Headroom's units.
     *
     * @param suffix that unit, as it ends the name of a series
     * @param factor what a source's value is multiplied by
     */
    record Conversion(String suffix, double factor) {
        double convert(double value) {
            return factor == 1 ? value : Numbers.roundOffNoise(value * factor);
        }
    }

    /** A column of a plain table: Headroom's name for the series, and the conversion of its values. */
    record ConvertedColumn(String name, Conversion conversion) {}

    static final Conversion NO_CONVERSION = new Conversion("", 1);

    private static final Map<String, Conversion> BY_SOURCE_UNIT = Map.ofEntries(
            entry("cm", "m", 0.01),
            entry("eur_kwh", "eur_mwh", 1_000),
            entry("ct_kwh", "eur_mwh", 10),
            entry("m3_h", "m3s", 1 / 3_600.0),
            entry("m3_min", "m3s", 1 / 60.0),
            entry("l_s", "m3s", 0.001),
            entry("km_h", "ms", 1 / 3.6),
            entry("kn", "ms", 1_852 / 3_600.0),
            entry("mph", "ms", 0.44704),
            entry("mp_h", "ms", 0.44704),
            entry("m_s", "ms", 1),
            entry("mm_day", "mm_h", 1 / 24.0),
            entry("mm_d", "mm_h", 1 / 24.0),
            entry("inch", "mm", 25.4));

    private static final Pattern PRICE_COLUMN = Pattern.compile(
            "(?:da_price|day_ahead|day_ahead_price|dayahead_price|spot_price)(_eur_mwh|_mwh|_eur_kwh|_kwh|_ct_kwh)?");

    private UnitConversions() {}

    static Conversion named(String text) {
        String name = InputNames.normalise(text).replaceFirst("_?nap$", "");
        return BY_SOURCE_UNIT.getOrDefault(name, new Conversion(name, 1));
    }

    /** Finds the series and the conversion for a column. The name must be normalised, which drops a euro sign. */
    static ConvertedColumn ofColumn(String name) {
        Matcher price = PRICE_COLUMN.matcher(name);
        String plain = price.matches()
                ? "day_ahead"
                        + Objects.requireNonNullElse(price.group(1), "_mwh").replaceFirst("^_([km]wh)", "_eur_$1")
                : name;
        // Only a level is converted from millimetres. In any other column, millimetres are rain.
        if (plain.endsWith("level_mm")) {
            return new ConvertedColumn(plain.replaceFirst("mm$", "m"), new Conversion("m", 0.001));
        }
        return BY_SOURCE_UNIT.entrySet().stream()
                .filter(other -> plain.endsWith("_" + other.getKey()))
                .max(Comparator.comparingInt(other -> other.getKey().length()))
                .map(other -> new ConvertedColumn(
                        plain.substring(0, plain.length() - other.getKey().length()) + other.getValue().suffix,
                        other.getValue()))
                .orElse(new ConvertedColumn(plain, NO_CONVERSION));
    }

    private static Map.Entry<String, Conversion> entry(String sourceUnit, String suffix, double factor) {
        return Map.entry(sourceUnit, new Conversion(suffix, factor));
    }
}
