package io.headroom.connectors.internal.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes rows of CSV in which users' text stays text. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private final Appendable out;

    public Csv(Appendable out, String... header) {
        this.out = out;
        row((Object[]) header);
    }

    /** A null or NaN leaves its cell empty. */
    public void row(@Nullable Object... cells) {
        try {
            FORMAT.printRecord(out, Arrays.stream(cells).map(Csv::cell).toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(@Nullable Object value) {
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
