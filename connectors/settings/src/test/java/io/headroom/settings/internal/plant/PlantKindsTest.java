package io.headroom.settings.internal.plant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.domain.internal.BadInputException;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.plant.PlantSettings;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlTree;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlantKindsTest {
    @TempDir
    Path folder;

    /** A third party's kind with a bug: it checks its one key, and then fails. */
    public static class FaultyKind implements PlantKind {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public List<String> keys() {
            return List.of("size_m3");
        }

        @Override
        public int defaultHorizonHours() {
            return 24;
        }

        @Override
        public PlantModel read(PlantSettings asset) {
            throw new IllegalStateException("no model for " + asset.number("size_m3", 1, 10));
        }
    }

    /** A kind whose constructor fails. */
    public static final class UnloadableKind extends FaultyKind {
        public UnloadableKind() {
            throw new IllegalStateException("no licence");
        }
    }

    private static YamlSection asset(String yaml) {
        return new YamlField("asset", YamlTree.parse("\n" + yaml, line -> new InputLocation("fleet.yaml", line)))
                .section("kind", "size_m3");
    }

    /** Loads the kinds on the class path, plus one from a service file that names this class. */
    private List<PlantKind> loadWith(String className) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(PlantKind.class.getName()), className);
        try (var loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            return PlantKinds.loadInstalled(loader);
        }
    }

    @Test
    void findsAThirdPartysKindBesideTheBuiltInOnes() throws IOException {
        assertThat(loadWith(FaultyKind.class.getName()))
                .extracting(PlantKind::name)
                .containsExactly("boiler", "faulty", "reservoir");
    }

    @Test
    void namesAKindThatCannotBeLoaded() {
        assertThatThrownBy(() -> loadWith("org.example.Absent"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("cannot load a kind of plant", "org.example.Absent");
        assertThatThrownBy(() -> loadWith(UnloadableKind.class.getName()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("cannot load a kind of plant", "UnloadableKind", "no licence");
    }

    @Test
    void refusesTwoKindsWithOneName() {
        assertThatThrownBy(() -> new PlantKinds(new FaultyKind(), List.of(new FaultyKind())))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("two kinds of plant are named 'faulty'", FaultyKind.class.getName());
    }

    @Test
    void anAssetChoosesItsKindByNameOrGetsTheDefault() {
        var kinds = new PlantKinds(
                new FaultyKind(), PlantKinds.loadInstalled(getClass().getClassLoader()));
        assertThat(kinds.kindOf(asset("kind: Boiler")).name()).isEqualTo("boiler");
        assertThat(kinds.kindOf(asset("size_m3: 1")).name()).isEqualTo("faulty");
        assertThatThrownBy(() -> kinds.kindOf(asset("kind: windmill")))
                .hasMessage("fleet.yaml:2: unknown kind 'windmill'; choose from faulty, boiler, reservoir");
    }

    @Test
    void aBugInAKindIsBlamedOnThatKindAndBadInputIsNot() {
        assertThatThrownBy(() -> PlantKinds.readModel(new FaultyKind(), asset("size_m3: 5"), ZoneOffset.UTC))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("fleet.yaml:2: the kind 'faulty' (" + FaultyKind.class.getName())
                .hasMessageEndingWith("no model for 5.0")
                .hasCauseInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> PlantKinds.readModel(new FaultyKind(), asset("size_m3: 50"), ZoneOffset.UTC))
                .hasMessage("fleet.yaml:2: size_m3 must be from 1 to 10, not 50");
    }
}
