package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The folder that holds a run's topics and checkpoints. One process has it at a time. */
public final class DataFolder implements AutoCloseable {
    private static final String LOCK = "lock";

    private final Path path;
    private final boolean isTemporary;
    private final FileChannel lock;
    private final boolean isInUse;

    private DataFolder(Path path, boolean isTemporary) throws IOException {
        this.path = path;
        this.isTemporary = isTemporary;
        lock = FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        isInUse = !tryLock(lock);
    }

    /** A folder with nothing in it; a temporary one, which goes when it is closed, if none is named. */
    public static DataFolder fresh(@Nullable Path named) {
        try {
            if (named == null) {
                return new DataFolder(Files.createTempDirectory("headroom-"), true);
            }
            try (Stream<Path> content = Files.list(Files.createDirectories(named))) {
                if (content.findAny().isPresent()) {
                    throw new BadInputException(
                            named + ": the folder is not empty, and a demo never overwrites one; name a new folder");
                }
            }
            return new DataFolder(named, false);
        } catch (IOException e) {
            throw new BadInputException(named + ": cannot be used as a data folder: " + e, e);
        }
    }

    /** Made if need be, and refused if another process has it. */
    public static DataFolder claimed(Path path) {
        try {
            var folder = new DataFolder(Files.createDirectories(path), false);
            if (folder.isInUse) {
                folder.close();
                throw new BadInputException(path + ": another Headroom process is using this folder");
            }
            return folder;
        } catch (IOException e) {
            throw new BadInputException(path + ": cannot be used as a data folder: " + e, e);
        }
    }

    public static DataFolder existing(Path path) {
        if (!Files.exists(path.resolve(LOCK))) {
            throw new BadInputException(path + ": not a Headroom data folder");
        }
        try {
            return new DataFolder(path, false);
        } catch (IOException e) {
            throw new BadInputException(path + ": cannot be opened: " + e, e);
        }
    }

    public Path path() {
        return path;
    }

    /** Whether someone else has it. */
    public boolean isInUse() {
        return isInUse;
    }

    @Override
    public void close() {
        try {
            lock.close();
            if (isTemporary) {
                Utils.delete(path.toFile());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return false;
        }
    }
}
