package io.headroom.engine.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Finds the files that tests read, whichever module the test runs in. */
public final class TestFiles {
    private TestFiles() {}

    /** Resolves a path against the top of the source tree, which is the folder that holds the Maven wrapper. */
    public static Path inRepository(String path) {
        for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve("mvnw"))) {
                return folder.resolve(path);
            }
        }
        throw new IllegalStateException("the tests must run from a folder inside Headroom's source tree");
    }

    /** A file in the folder of real data that {@code HEADROOM_DATA} names. Skips the test if the file is not there. */
    public static Path realData(String path) {
        String folder = System.getenv("HEADROOM_DATA");
        Assumptions.assumeTrue(
                folder != null && Files.exists(Path.of(folder, path)),
                "set HEADROOM_DATA to a folder that holds " + path);
        return Path.of(folder, path);
    }
}
