package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;

/**
 * Expands keys that accept a single value in place of a mapping, such as {@code market: nl}. Templates and overrides
 * can then add keys to either form.
 */
public final class ShortForms {
    private ShortForms() {}

    /** Returns the mapping that a short form stands for. Any other value is returned unchanged. */
    public static YamlValue expand(String key, YamlValue value) {
        if (!(value instanceof Scalar scalar) || value.isNull()) {
            return value;
        }
        Mapping empty = Mapping.empty(value.location());
        return switch (key) {
            case "market" -> empty.with("profile", value);
            case "inflow" -> empty.with(isNumeric(scalar) ? "base_m3s" : "series", value);
            case "outer_level" -> empty.with(isNumeric(scalar) ? "fixed_m" : "series", value);
            case "objective" -> empty.with(InputNames.normalise(scalar.text()), Scalar.of(value.location(), "1"));
            default -> value;
        };
    }

    /**
     * Whether the text is meant as a number. "2.5 m" and "NaN" count, so that they are refused as bad numbers instead
     * of being taken for series names.
     */
    private static boolean isNumeric(Scalar scalar) {
        return !Character.isLetter(scalar.text().charAt(0)) || scalar.text().equalsIgnoreCase("nan");
    }
}
