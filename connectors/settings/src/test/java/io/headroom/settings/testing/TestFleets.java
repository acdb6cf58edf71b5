package io.headroom.settings.testing;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.testing.TestFiles;
import io.headroom.settings.internal.fleet.FleetFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fleet files that tests use. */
public final class TestFleets {
    /** The id of the only pool in {@link #smallPool}. */
    public static final String SMALL_POOL_ID = "p";

    private TestFleets() {}

    /** One of the example fleets in the {@code fleets} folder, by its name without the extension. */
    public static Path shipped(String name) {
        return TestFiles.inRepository("fleets/" + name + ".yaml");
    }

    /** A pool of twelve stations, each with two pumps of about 90 kW. */
    public static Path smallPool() {
        return TestFiles.inRepository("connectors/settings/src/test/resources/small-pool.yaml");
    }

    /** @param overrides changes to the file, each written {@code path=value} as on the command line */
    public static FleetIndex read(Path fleet, String... overrides) {
        Map<String, String> byPath = new LinkedHashMap<>();
        for (String override : overrides) {
            String[] pathAndValue = override.split("=", 2);
            byPath.put(pathAndValue[0], pathAndValue[1]);
        }
        return new FleetIndex(FleetFile.read(fleet, byPath));
    }
}
