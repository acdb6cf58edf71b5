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

/** The folder that holds a run's topics and checkpoints. A file lock gives it to one process at a time. */
public final class DataFolder implements AutoCloseable {
    private static final String LOCK_FILE = "lock";
    private static final String DEMO_FILE = "demo";

    private final Path path;
    private final boolean isTemporary;
    private final FileChannel lock;
    private final boolean isInUse;
    private final boolean wasUsedBefore;

    private DataFolder(Path path, boolean isTemporary) throws IOException {
        this.path = path;
        this.isTemporary = isTemporary;
        wasUsedBefore = Files.exists(path.resolve(LOCK_FILE)) || Files.exists(path.resolve(DEMO_FILE));
        lock = FileChannel.open(path.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        isInUse = !tryLock(lock);
    }

    /** Creates a temporary folder, which is deleted on closing. */
    public static DataFolder temporary() {
        try {
            return new DataFolder(Files.createTempDirectory("headroom-"), true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Locks a demo's folder, which must be empty or left by an earlier run of the demo with the same description. */
    public static DataFolder ofDemo(Path path, String description) {
        try {
            Path descriptionFile = path.resolve(DEMO_FILE);
            try (Stream<Path> content = Files.list(Files.createDirectories(path))) {
                if (!Files.exists(descriptionFile) && content.anyMatch(file -> !file.endsWith(LOCK_FILE))) {
                    throw new BadInputException(
                            path + ": the folder is not empty, and a demo never overwrites one; name a new folder");
                }
            }
            String stored = Files.exists(descriptionFile) ? Files.readString(descriptionFile) : "";
            if (!stored.isEmpty() && !stored.equals(description)) {
                throw new BadInputException(
                        "%s: the folder holds another demo (%s); repeat that command, or name a new folder"
                                .formatted(path, stored));
            }
            DataFolder folder = createAndLock(path);
            Files.writeString(descriptionFile, description);
            return folder;
        } catch (IOException e) {
            throw new BadInputException(path + ": cannot be used as a data folder: " + e, e);
        }
    }

    /** Creates the folder if needed and locks it. A folder that another process has locked is refused. */
    public static DataFolder createAndLock(Path path) {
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

    /** Opens the folder of an earlier or running process, and locks it if it is free. */
    public static DataFolder openExisting(Path path) {
        if (!Files.exists(path.resolve(LOCK_FILE))) {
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

    /** Whether an earlier run has had this folder, and so may have left records in it. */
    public boolean wasUsedBefore() {
        return wasUsedBefore;
    }

    /** Whether the lock was already held when this folder was opened. */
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
