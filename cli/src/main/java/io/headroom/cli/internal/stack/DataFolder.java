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

/** The folder that holds a run's topics and checkpoints. One process has it at a time. */
public final class DataFolder implements AutoCloseable {
    private static final String LOCK = "lock";
    private static final String DEMO = "demo";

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

    /** It goes when it is closed. */
    public static DataFolder temporary() {
        try {
            return new DataFolder(Files.createTempDirectory("headroom-"), true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An empty folder, or one that an earlier run of the same demo has left. */
    public static DataFolder ofDemo(Path named, String demo) {
        try {
            Path note = named.resolve(DEMO);
            try (Stream<Path> content = Files.list(Files.createDirectories(named))) {
                if (!Files.exists(note) && content.anyMatch(file -> !file.endsWith(LOCK))) {
                    throw new BadInputException(
                            named + ": the folder is not empty, and a demo never overwrites one; name a new folder");
                }
            }
            String held = Files.exists(note) ? Files.readString(note) : "";
            if (!held.isEmpty() && !held.equals(demo)) {
                throw new BadInputException(
                        "%s: the folder holds another demo (%s); repeat that command, or name a new folder"
                                .formatted(named, held));
            }
            DataFolder folder = claimed(named);
            Files.writeString(note, demo);
            return folder;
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
