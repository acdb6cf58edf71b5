package io.headroom.data.internal.export;

import io.headroom.domain.internal.CsvCells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes rows of CSV. Text from users is escaped, so that a spreadsheet does not run it as a formula. */
public final class CsvWriter {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private final Appendable out;

    public CsvWriter(Appendable out, String... header) {
        this.out = out;
        writeRow((Object[]) header);
    }

    /** Writes one row. A null or a NaN gives an empty cell. */
    public void writeRow(@Nullable Object... cells) {
        try {
            FORMAT.printRecord(out, Arrays.stream(cells).map(CsvCells::format).toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
