package io.headroom.settings.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.RunRules;
import io.headroom.settings.internal.basin.PumpListReader;
import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.testing.ReaderFixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExampleFleetsTest {
    private static Fleet fleet(String name) {
        return FleetFile.read(ReaderFixtures.FLEETS.resolve(name + ".yaml"));
    }

    private static Basin basin(String name) {
        return fleet(name).assets().get(0).modelAs(Basin.class);
    }

    @ParameterizedTest
    @CsvSource({
        "1,high,38.43,786.5",
        "3,high,38.43,786.5",
        "2,high,38.43,786.5",
        "4,low,25.35,448.1",
        "5,a,39.64,756.9",
        "6,b,41.05,828.1",
        "6,c,49.56,1009.0"
    })
    void ijmuidenPumpsMeetTheirCheckValues(int number, String name, double flowM3s, double powerKw) {
        for (String file : List.of("ijmuiden-reference", "ijmuiden")) {
            Actuator actuator = basin(file).pumps().get(number - 1);
            ActuatorMode mode = actuator.modes().get(actuator.modeIndex(name).orElseThrow());
            assertThat(actuator.id()).isEqualTo(String.valueOf(number));
            assertThat(actuator.maxHeadM()).isEqualTo(number <= 4 ? 2.35 : 2.75);
            assertThat(mode.flowM3s(1.2)).isCloseTo(flowM3s, within(0.005));
            assertThat(mode.powerKw(1.2)).isCloseTo(powerKw, within(0.05));
        }
    }

    @Test
    void theReferenceCaseHasOnlyCurvesAndAGate() {
        Basin basin = basin("ijmuiden-reference");
        assertThat(basin.gate().capacityM3s(0.16, 0, false)).isCloseTo(351.2, within(0.05));
        assertThat(basin.gate().capacityM3s(0.15, 0, true)).isZero();
        assertThat(basin.storage().areaM2(0)).isEqualTo(39e6);
        assertThat(basin.maxPumpedM3s()).isEqualTo(260);
        assertThat(basin.safetyMarginM()).isZero();
        assertThat(basin.boundarySources().seriesNames()).containsExactly("inflow_m3s", "sea_level_m");
        assertThat(basin.pumps()).extracting(Actuator::rules).containsOnly(RunRules.FREE);
        assertThat(PumpListReader.countCombinations(basin.pumps())).isEqualTo(3 * 6 * 10);
    }

    @Test
    void theFullStationAddsWindHysteresisAndRunRules() {
        Basin basin = basin("ijmuiden");
        assertThat(basin.boundarySources().wind().heightM(15, 110)).isCloseTo(0.0455, within(5e-5));
        assertThat(basin.gate().capacityM3s(0.13, 0, true)).isPositive();
        assertThat(basin.pumps()).extracting(Actuator::rules).containsOnly(new RunRules(900, 3600, 900, 2));
        assertThat(fleet("ijmuiden").pools().get(0).reserve())
                .isEqualTo(new Pool.Reserve(List.of(), 100, false, true, 20));
    }

    @Test
    void thePoolHasItsFixedSizes() {
        List<Asset> assets = fleet("polder-pool").assets();
        double totalHa = 0;
        double totalKw = 0;
        for (Asset asset : assets) {
            Basin basin = asset.modelAs(Basin.class);
            double catchmentM2 = basin.boundarySources().inflowM3s().factor() * 3.6e6;
            double liftM = basin.boundarySources().outerLevelM().offset();
            double flowM3s =
                    basin.pumps().size() * basin.pumps().get(0).modes().get(0).flowM3s(liftM);
            assertThat(flowM3s * 86_400 / catchmentM2).isCloseTo(0.015, withinPercentage(0.1));
            assertThat(basin.storage().areaM2(0) / catchmentM2).isCloseTo(0.03, within(1e-9));
            assertThat(liftM).isBetween(2.0, 3.0);
            assertThat(basin.maxPowerKw(liftM)).isLessThan(300).isCloseTo(9.81 * flowM3s * liftM / 0.5, within(1e-6));
            totalHa += catchmentM2 / 1e4;
            totalKw += basin.maxPowerKw(liftM);
        }
        assertThat(assets).hasSize(160).allMatch(asset -> asset.mode() == ControlMode.AUTO);
        assertThat(assets).flatMap(asset -> asset.model().actuators()).hasSize(400);
        assertThat(assets.stream().map(Asset::owner).distinct()).hasSize(8);
        assertThat(totalHa).isCloseTo(27_000, within(1e-6));
        assertThat(totalKw).isBetween(2_000.0, 3_000.0);
    }

    @Test
    void theManualsExamplesAreValid(@TempDir Path folder) {
        List<String> examples = Pattern.compile("(?s)```yaml\n(.*?)```")
                .matcher(TextFiles.read(TestFiles.inRepository("docs/fleets.md")))
                .results()
                .map(block -> block.group(1))
                .filter(block -> block.contains("assets:"))
                .toList();
        assertThat(examples)
                .isNotEmpty()
                .allSatisfy(text -> assertThat(FleetFile.read(ReaderFixtures.write(folder, "a.yaml", text))
                                .assets())
                        .isNotEmpty());
    }
}
