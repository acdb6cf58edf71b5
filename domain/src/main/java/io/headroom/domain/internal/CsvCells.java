package io.headroom.domain.internal;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Formats values as CSV cells, in such a way that a spreadsheet never runs a user's text as a formula. */
public final class CsvCells {
    private CsvCells() {}

    /** Returns the cell's text. Null and non-finite numbers give an empty cell. */
    public static String format(@Nullable Object value) {
        if (value instanceof String text) {
            // A leading apostrophe stops a spreadsheet from running the text as a formula.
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
