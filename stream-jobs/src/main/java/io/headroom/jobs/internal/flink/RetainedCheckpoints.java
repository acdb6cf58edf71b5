package io.headroom.jobs.internal.flink;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** Finds the checkpoints that earlier runs of the job have left. Each run has a folder of its own. */
public final class RetainedCheckpoints {
    private RetainedCheckpoints() {}

    /**
     * Returns the newest complete checkpoint, and deletes the folders of all other runs. That is safe because a
     * checkpoint of heap state does not refer to earlier ones.
     */
    public static Optional<Path> pruneToNewest(Path dir) {
        if (!Files.isDirectory(dir)) {
            return Optional.empty();
        }
        try (Stream<Path> files = Files.find(dir, 3, (file, attributes) -> file.endsWith("_metadata"));
                Stream<Path> runs = Files.list(dir)) {
            // A restored job continues its checkpoint's numbering, so the number gives the order even if the clock was
            // changed.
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
