package io.headroom.connectors.internal.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Tells whether files have changed. */
public final class Checksums {
    private Checksums() {}

    public static long of(Stream<Path> files) {
        return combined(files.map(Checksums::of));
    }

    /** Negative for a file that cannot be read; its reader says why. */
    public static long of(Path file) {
        try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        } catch (IOException e) {
            return -1;
        }
    }

    public static long combined(Stream<Long> checksums) {
        return checksums.reduce(0L, (sum, next) -> sum * 1_000_003 + next);
    }
}
