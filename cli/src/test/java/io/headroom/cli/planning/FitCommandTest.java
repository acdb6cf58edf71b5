package io.headroom.cli.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
    @TempDir
    Path dir;

    @Test
    void modesComeBackFromNoisyPointsAndPasteIntoAFleet() throws IOException {
        var random = new Random(1);
        var csv = new StringBuilder("mode,head_m,flow_m3s,power_kw\noff,1,0,0\n");
        for (double headM = 0.2; headM < 2.4; headM += 0.05) {
            csv.append(row(
                    "it's: high",
                    headM,
                    45 - 5.4 * headM + 0.1 * random.nextGaussian(),
                    537 + 208 * headM + 2 * random.nextGaussian()));
            csv.append(row(
                    "c", headM, 50 + 2 * headM - 2 * headM * headM + 0.1 * random.nextGaussian(), 476 + 444 * headM));
        }
        Actuator actuator = fitted(csv.toString());
        assertThat(actuator.modes()).extracting(ActuatorMode::name).containsExactly("it-s-high", "c");
        assertThat(((CurveMode) actuator.modes().get(0)).flowByHead().square()).isZero();
        assertThat(actuator.modes().get(0).powerKw(1.2)).isCloseTo(786.6, within(1.5));
        assertThat(actuator.modes().get(1).flowM3s(2)).isCloseTo(46, within(0.1));
    }

    @Test
    void aRangeOfSpeedsBecomesModesByTheAffinityLaws() throws IOException {
        var random = new Random(2);
        var csv = new StringBuilder("speed_rpm,head_m,flow_m3s,power_kw\n");
        for (int i = 0; i <= 60; i++) {
            double share = 0.7 + 0.005 * i;
            double headM = 1 + 0.5 * random.nextDouble();
            csv.append(row(
                    Double.toString(990 * share),
                    headM,
                    share * (4 - 0.5 * headM / (share * share)),
                    Math.pow(share, 3) * (60 + 20 * headM / (share * share))));
        }
        Actuator actuator = fitted(csv.toString());
        assertThat(actuator.modes())
                .extracting(ActuatorMode::name)
                .containsExactly("70%", "75%", "80%", "85%", "90%", "95%", "100%");
        assertThat(actuator.modes().get(2).flowM3s(1.28)).isCloseTo(0.8 * 3, within(1e-3));
        assertThat(actuator.modes().get(2).powerKw(1.28)).isCloseTo(0.512 * 100, within(1e-2));
    }

    @ParameterizedTest
    @CsvSource({
        "'1,2,50|1,2,51|1,2,49',two or more heads",
        "'1,7200,50',:2: lifting",
        "'1,0,0',no row shows",
        "'1,x,50',:2: "
    })
    void uselessMeasurementsAreRefused(String rows, String cause) throws IOException {
        Path file = Files.writeString(dir.resolve("pump.csv"), "head_m,flow_m3s,power_kw\n" + rows.replace('|', '\n'));
        assertThat(CliRun.run("fit", file).refusal()).contains("pump.csv", cause);
    }

    @Test
    void aFittedTidePastesIntoAFleet() throws IOException {
        String yaml = CliRun.run("fit", TestFiles.realData("series/nl-2023.csv"), "--tide", "sea_level_m", "--json")
                .json()
                .get("yaml")
                .asText();
        Path fleet =
                Files.writeString(dir.resolve("fleet.yaml"), Files.readString(TestFleets.shipped("ijmuiden")) + yaml);

        assertThat(TestFleets.read(fleet).definition().forecastModels().tides())
                .extracting(TideModel::series)
                .containsExactly("sea_level_m");
    }

    private Actuator fitted(String csv) throws IOException {
        CliRun fit = CliRun.run("fit", Files.writeString(dir.resolve("pump.csv"), csv));
        assertThat(fit.exitCode()).as(fit.err()).isZero();
        String fleet =
                "assets:\n  - id: a\n    area_ha: 9\n    band: {low_m: 0, high_m: 1}\n    inflow: 1\n    outer_level: 2\n"
                        + fit.out().indent(4);
        return TestFleets.read(Files.writeString(dir.resolve("fleet.yaml"), fleet))
                .definition()
                .assets()
                .get(0)
                .model()
                .actuators()
                .get(0);
    }

    private static String row(String kind, double headM, double flowM3s, double powerKw) {
        return String.format(Locale.ROOT, "%s,%.5f,%.5f,%.4f%n", kind, headM, flowM3s, powerKw);
    }
}
