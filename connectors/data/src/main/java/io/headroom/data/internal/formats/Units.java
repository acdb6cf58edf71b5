package io.headroom.data.internal.formats;

import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Numbers;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts the units that sources use to Headroom's units. */
final class Units {
    /**
     * A conversion to one of Headroom's units.
     *
     * @param suffix that unit, as it ends the name of a series
     * @param factor what a source's value is multiplied by
     */
    record Unit(String suffix, double factor) {
        double convert(double value) {
            return factor == 1 ? value : Numbers.tidy(value * factor);
        }
    }

    /** A column of a plain table: Headroom's name for the series, and the conversion of its values. */
    record Column(String name, Unit unit) {}

    static final Unit SAME = new Unit("", 1);

    private static final Map<String, Unit> OTHERS = Map.ofEntries(
            unit("cm", "m", 0.01),
            unit("eur_kwh", "eur_mwh", 1_000),
            unit("ct_kwh", "eur_mwh", 10),
            unit("m3_h", "m3s", 1 / 3_600.0),
            unit("m3_min", "m3s", 1 / 60.0),
            unit("l_s", "m3s", 0.001),
            unit("km_h", "ms", 1 / 3.6),
            unit("kn", "ms", 1_852 / 3_600.0),
            unit("mph", "ms", 0.44704),
            unit("mp_h", "ms", 0.44704),
            unit("m_s", "ms", 1),
            unit("mm_day", "mm_h", 1 / 24.0),
            unit("mm_d", "mm_h", 1 / 24.0),
            unit("inch", "mm", 25.4));

    private static final Pattern PRICE = Pattern.compile(
            "(?:da_price|day_ahead|day_ahead_price|dayahead_price|spot_price)(_eur_mwh|_mwh|_eur_kwh|_kwh|_ct_kwh)?");

    private Units() {}

    static Unit named(String text) {
        String name = Names.normalise(text).replaceFirst("_?nap$", "");
        return OTHERS.getOrDefault(name, new Unit(name, 1));
    }

    /** Finds the series and the conversion for a column. The name must be normalised, which drops a euro sign. */
    static Column ofColumn(String name) {
        Matcher price = PRICE.matcher(name);
        String plain = price.matches()
                ? "day_ahead"
                        + Objects.requireNonNullElse(price.group(1), "_mwh").replaceFirst("^_([km]wh)", "_eur_$1")
                : name;
        // Only a level is converted from millimetres. In any other column, millimetres are rain.
        if (plain.endsWith("level_mm")) {
            return new Column(plain.replaceFirst("mm$", "m"), new Unit("m", 0.001));
        }
        return OTHERS.entrySet().stream()
                .filter(other -> plain.endsWith("_" + other.getKey()))
                .max(Comparator.comparingInt(other -> other.getKey().length()))
                .map(other -> new Column(
                        plain.substring(0, plain.length() - other.getKey().length()) + other.getValue().suffix,
                        other.getValue()))
                .orElse(new Column(plain, SAME));
    }

    private static Map.Entry<String, Unit> unit(String theirs, String ours, double factor) {
        return Map.entry(theirs, new Unit(ours, factor));
    }
}
