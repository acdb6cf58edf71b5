package io.headroom.domain.internal;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Values as CSV cells in which users' text stays text. */
public final class Cells {
    private Cells() {}

    /** A null or NaN gives an empty cell. */
    public static String of(@Nullable Object value) {
        if (value instanceof String text) {
            // A spreadsheet would run this as a formula.
            return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        }
        if (value instanceof Double number) {
            return Double.isFinite(number)
                    ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                    : "";
        }
        return value instanceof BigDecimal decimal ? decimal.toPlainString() : Objects.toString(value, "");
    }
}
