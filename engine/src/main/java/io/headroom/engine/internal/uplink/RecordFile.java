package io.headroom.engine.internal.uplink;

import io.headroom.schemas.Records;
import io.headroom.schemas.UnreadableRecordException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that holds one record and is replaced atomically. A disk failure is logged and not thrown, so that it never
 * stops a bridge from steering.
 */
public final class RecordFile<T extends SpecificRecord> {
    private static final Logger LOG = LoggerFactory.getLogger(RecordFile.class);

    private final Path file;
    private final Class<T> type;
    private @Nullable T current;

    public RecordFile(Path file, Class<T> type) {
        this.file = file;
        this.type = type;
    }

    public Optional<T> read() {
        try {
            current = Files.exists(file) ? Records.decode(Files.readAllBytes(file), type) : null;
        } catch (IOException | UnreadableRecordException e) {
            LOG.error("{} cannot be read, so Headroom goes on without it: {}", file, e.getMessage());
        }
        return Optional.ofNullable(current);
    }

    public void write(T record, StandardOpenOption... extraOptions) {
        if (record.equals(current)) {
            return;
        }
        current = record;
        try {
            Files.move(
                    Files.write(
                            file.resolveSibling(file.getFileName() + ".new"),
                            Records.encode(record),
                            Stream.concat(
                                            Stream.of(StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING),
                                            Arrays.stream(extraOptions))
                                    .toArray(StandardOpenOption[]::new)),
                    file,
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            LOG.error("{} cannot be written: {}", file, e.toString());
        }
    }
}
