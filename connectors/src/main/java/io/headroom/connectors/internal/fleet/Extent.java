package io.headroom.connectors.internal.fleet;

import io.headroom.connectors.internal.text.Place;
import io.headroom.domain.internal.Limits;
import java.util.Collection;
import java.util.function.Function;

/** How large a value is with its aliases and templates written out. No value past the limits can be built. */
record Extent(long values, int levels) {
    static final Extent ONE = new Extent(1, 0);

    /** Room for the largest fleet, at 400 values an asset. */
    private static final long MOST_VALUES = 400L * Limits.ASSETS_PER_FLEET;

    static <T> Extent around(Place place, Collection<T> parts, Function<T, Value> valueOf) {
        long values = 1;
        int levels = 0;
        for (T part : parts) {
            Extent extent = valueOf.apply(part).extent();
            values += extent.values;
            levels = Math.max(levels, extent.levels);
        }
        requireValues(place, values);
        requireLevels(place, levels + 1);
        return new Extent(values, levels + 1);
    }

    static void requireValues(Place place, long values) {
        if (values > MOST_VALUES) {
            throw place.error(
                    "with aliases and templates written out, the file is over the limit of " + MOST_VALUES + " values");
        }
    }

    static void requireLevels(Place place, int levels) {
        if (levels > Limits.NESTING_LEVELS) {
            throw place.error("nesting is over the limit of " + Limits.NESTING_LEVELS + " levels");
        }
    }
}
