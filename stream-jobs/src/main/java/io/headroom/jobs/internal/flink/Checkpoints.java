package io.headroom.jobs.internal.flink;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** The checkpoints that earlier runs have left. Each run has a folder of its own. */
public final class Checkpoints {
    private Checkpoints() {}

    /** The newest complete one. Older runs are deleted, since a checkpoint on the heap needs none before it. */
    public static Optional<Path> newest(Path dir) {
        if (!Files.isDirectory(dir)) {
            return Optional.empty();
        }
        try (Stream<Path> files = Files.find(dir, 3, (file, about) -> file.endsWith("_metadata"));
                Stream<Path> runs = Files.list(dir)) {
            // A restored job counts on from its checkpoint, so the number tells the order whatever the clock did.
            Optional<Path> newest = files.map(Path::getParent)
                    .filter(folder -> folder.getFileName().toString().matches("chk-\\d+"))
                    .max(Comparator.comparingLong(folder ->
                            Long.parseLong(folder.getFileName().toString().substring("chk-".length()))));
            for (Path run : runs.toList()) {
                if (newest.isPresent() && !newest.get().startsWith(run)) {
                    FileUtils.deleteDirectory(run.toFile());
                }
            }
            return newest.map(Path::toAbsolutePath);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
