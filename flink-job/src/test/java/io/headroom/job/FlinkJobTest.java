package io.headroom.job;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlinkJobTest {
    @Test
    void refusesAnythingButOneArgument() {
        for (String[] args : new String[][] {{}, {"live.yaml", "other.yaml"}}) {
            assertThatThrownBy(() -> FlinkJob.main(args))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("one argument");
        }
    }

    @Test
    void refusesABadConfigurationByFileAndLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("live.yaml"), "fleet: '%s'\nstrategy: cheapest\n".formatted(TestFleets.smallPool()));

        assertThatThrownBy(() -> FlinkJob.main(new String[] {file.toString()}))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ":2: ")
                .hasMessageContaining("cheapest");
    }
}
