package io.headroom.settings.internal.yaml;

import io.headroom.domain.internal.Limits;
import io.headroom.settings.internal.text.Place;
import java.util.Collection;
import java.util.function.Function;

/**
 * The size of a YAML value once its aliases and templates are expanded. Every list and mapping computes this when it is
 * built, so a value that is over the limits cannot exist.
 *
 * @param hasParameters whether any scalar in the value starts with {@code $}
 */
public record Extent(long values, int levels, boolean hasParameters) {
    public static final Extent TEXT = new Extent(1, 0, false);
    public static final Extent PARAMETER = new Extent(1, 0, true);

    /** Enough for the largest allowed fleet, at 400 values for each asset. */
    private static final long MOST_VALUES = 400L * Limits.ASSETS_PER_FLEET;

    /** Returns the size of a list or mapping with these children, and refuses one that is over the limits. */
    public static <T> Extent around(Place place, Collection<T> parts, Function<T, Value> valueOf) {
        long values = 1;
        int levels = 0;
        boolean hasParameters = false;
        for (T part : parts) {
            Extent extent = valueOf.apply(part).extent();
            values += extent.values;
            hasParameters |= extent.hasParameters;
            levels = Math.max(levels, extent.levels);
        }
        requireValues(place, values);
        requireLevels(place, levels + 1);
        return new Extent(values, levels + 1, hasParameters);
    }

    public static void requireValues(Place place, long values) {
        if (values > MOST_VALUES) {
            throw place.error(
                    "with aliases and templates written out, the file is over the limit of " + MOST_VALUES + " values");
        }
    }

    public static void requireLevels(Place place, int levels) {
        if (levels > Limits.NESTING_LEVELS) {
            throw place.error("nesting is over the limit of " + Limits.NESTING_LEVELS + " levels");
        }
    }
}
