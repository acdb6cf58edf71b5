package io.headroom.settings.internal.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Checksums of files, used to notice that a file has changed. */
public final class Checksums {
    private Checksums() {}

    public static long of(Stream<Path> files) {
        return combine(files.map(Checksums::of));
    }

    /**
     * Returns the file's CRC32C, or -1 if the file cannot be read. The code that parses the file reports the reason.
     */
    public static long of(Path file) {
        try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        } catch (IOException e) {
            return -1;
        }
    }

    /** Combines several checksums into one. Their order matters. */
    public static long combine(Stream<Long> checksums) {
        return checksums.reduce(0L, (sum, next) -> sum * 1_000_003 + next);
    }
}
