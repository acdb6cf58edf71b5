package io.headroom.settings.internal.yaml;

import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.internal.text.InputLocation;
import java.util.Collection;
import java.util.function.Function;

/**
 * The size of a YAML value once its aliases and templates are expanded. Every list and mapping computes this when it is
 * built, so a value that is over the limits cannot exist.
 *
 * @param hasParameters whether any scalar in the value starts with {@code $}
 */
public record ExpandedSize(long values, int depth, boolean hasParameters) {
    public static final ExpandedSize TEXT = new ExpandedSize(1, 0, false);
    public static final ExpandedSize PARAMETER = new ExpandedSize(1, 0, true);

    /** Enough for the largest allowed fleet, at 400 values for each asset. */
    private static final long MAX_VALUES = 400L * InputLimits.ASSETS_PER_FLEET;

    /** Returns the size of a list or mapping with these children, and refuses one that is over the limits. */
    public static <T> ExpandedSize ofChildren(
            InputLocation location, Collection<T> parts, Function<T, YamlValue> valueOf) {
        long values = 1;
        int levels = 0;
        boolean hasParameters = false;
        for (T part : parts) {
            ExpandedSize expandedSize = valueOf.apply(part).expandedSize();
            values += expandedSize.values;
            hasParameters |= expandedSize.hasParameters;
            levels = Math.max(levels, expandedSize.depth);
        }
        checkValueCount(location, values);
        checkDepth(location, levels + 1);
        return new ExpandedSize(values, levels + 1, hasParameters);
    }

    public static void checkValueCount(InputLocation location, long values) {
        if (values > MAX_VALUES) {
            throw location.error(
                    "with aliases and templates expanded, the file is over the limit of " + MAX_VALUES + " values");
        }
    }

    public static void checkDepth(InputLocation location, int levels) {
        if (levels > InputLimits.NESTING_LEVELS) {
            throw location.error("nesting is over the limit of " + InputLimits.NESTING_LEVELS + " levels");
        }
    }
}
