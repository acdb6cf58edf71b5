package io.headroom.connectors.internal.export;

import io.headroom.domain.internal.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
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
            FORMAT.printRecord(out, Arrays.stream(cells).map(Cells::of).toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
