package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.Names;
import io.headroom.connectors.internal.yaml.Value.Mapping;
import io.headroom.connectors.internal.yaml.Value.Scalar;

/** Keys that take a single value in place of a mapping. Templates and overrides can add to either form. */
public final class ShortForms {
    private ShortForms() {}

    /** The long form; a value that has none comes back as it is. */
    public static Value expand(String key, Value value) {
        if (!(value instanceof Scalar scalar) || value.isNull()) {
            return value;
        }
        Mapping empty = Mapping.empty(value.place());
        return switch (key) {
            case "market" -> empty.with("profile", value);
            case "inflow" -> empty.with(isNumeric(scalar) ? "base_m3s" : "series", value);
            case "outer_level" -> empty.with(isNumeric(scalar) ? "fixed_m" : "series", value);
            case "objective" -> empty.with(Names.normalise(scalar.text()), Scalar.of(value.place(), "1"));
            default -> value;
        };
    }

    /** "2.5 m" and "NaN" are faulty numbers, not names of series. */
    private static boolean isNumeric(Scalar scalar) {
        return !Character.isLetter(scalar.text().charAt(0)) || scalar.text().equalsIgnoreCase("nan");
    }
}
