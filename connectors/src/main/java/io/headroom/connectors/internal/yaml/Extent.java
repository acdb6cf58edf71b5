package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.Place;
import io.headroom.domain.internal.Limits;
import java.util.Collection;
import java.util.function.Function;

/**
 * What a value comes to with its aliases and templates written out. No value past the limits can be built.
 *
 * @param hasParameters whether some text in it starts with {@code $}
 */
public record Extent(long values, int levels, boolean hasParameters) {
    public static final Extent TEXT = new Extent(1, 0, false);
    public static final Extent PARAMETER = new Extent(1, 0, true);

    /** Room for the largest fleet, at 400 values an asset. */
    private static final long MOST_VALUES = 400L * Limits.ASSETS_PER_FLEET;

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
