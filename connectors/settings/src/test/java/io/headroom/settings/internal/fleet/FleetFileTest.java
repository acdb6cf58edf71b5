package io.headroom.settings.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.GridConnection;
import io.headroom.domain.internal.fleet.Objective;
import io.headroom.domain.internal.fleet.PlanningSettings;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.Outage;
import io.headroom.plant.SeriesSource;
import io.headroom.settings.internal.basin.PumpModeReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.TextFiles;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlTree;
import io.headroom.settings.internal.yaml.YamlValue;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FleetFileTest {
    @TempDir
    Path folder;

    private Fleet read(String text) {
        return read(text, Map.of());
    }

    private Fleet read(String text, Map<String, String> overrides) {
        return FleetFile.read(ReaderFixtures.write(folder, "fleet.yaml", text), overrides);
    }

    @Test
    void fillsInDefaults() {
        Fleet fleet = read(FleetTexts.MINIMAL);
        Asset asset = fleet.assets().get(0);
        assertThat(fleet.pools()).containsExactly(new Pool("main", "", Pool.Trading.DEFAULT, Pool.Reserve.DEFAULT));
        assertThat(asset.connection()).isEqualTo(new GridConnection("north", "", "", Double.POSITIVE_INFINITY));
        assertThat(asset.mode()).isEqualTo(ControlMode.SHADOW);
        assertThat(asset.planning()).isEqualTo(PlanningSettings.DEFAULT);
        assertThat(asset.model().bands().at(Instant.EPOCH).target()).isEqualTo(-1.1);
        assertThat(asset.modelAs(Basin.class).startStopLevels().startM()).isCloseTo(-1.05, within(1e-9));
        assertThat(asset.modelAs(Basin.class).startStopLevels().stopM()).isCloseTo(-1.15, within(1e-9));
        assertThat(asset.model().actuators()).extracting(Actuator::id).containsExactly("1", "2");
    }

    @Property(seed = "1", tries = 100)
    void aRatedPumpIsMostEfficientAtItsDutyPoint(@ForAll @IntRange(min = 1, max = 375) int headCm) {
        YamlValue point = YamlTree.parse(
                "{flow_m3_min: 30, head_m: 2.5, efficiency: 0.6}", line -> new InputLocation("test", line));
        ActuatorMode mode = PumpModeReader.read(new YamlField("rated", point)).get(0);
        double headM = headCm / 100.0;
        assertThat(mode.flowM3s(2.5)).isCloseTo(0.5, within(1e-12));
        assertThat(9.81 * mode.flowM3s(headM) * headM / mode.powerKw(headM)).isBetween(0.0, 0.6 + 1e-12);
    }

    @Test
    void everyKindHasAPriceForItsForecastMarginButOnlySomeHaveAGrid() {
        Path boiler = ReaderFixtures.FLEETS.resolve("dairy-boiler.yaml");
        Asset asset = FleetFile.read(boiler, Map.of("assets.*.planning.caution_eur_mwh", "7"))
                .assets()
                .get(0);
        assertThat(asset.planning().forecastMarginEurMwh()).isEqualTo(7);
        assertThatThrownBy(() -> FleetFile.read(boiler, Map.of("assets.*.planning.grid_c", "0.1")))
                .hasMessageContaining("unknown key 'grid_c'");
    }

    @Test
    void readsMarketPoolsAndConnections() {
        Fleet fleet = read(FleetTexts.FULL);
        assertThat(fleet.market().wholesale().lotMw()).isEqualTo(0.5);
        assertThat(fleet.market().wholesale().dayAheadCloses()).isEqualTo(LocalTime.of(9, 30));
        assertThat(fleet.market().balancing().dualPricing()).isFalse();
        assertThat(fleet.pools().get(0).reserve()).isEqualTo(new Pool.Reserve(List.of(1, -1, 5), 7, true, true, 20));
        assertThat(fleet.assets().get(0).connection())
                .isEqualTo(new GridConnection("dike", "871234567890123451", "Trader", 400));
        assertThat(fleet.assets().get(0).planning().objective()).isEqualTo(new Objective(1, 0, 2, 0));
    }

    @Test
    void readsLongFormsOfABasin() {
        Basin basin = read(FleetTexts.FULL).assets().get(0).modelAs(Basin.class);
        assertThat(basin.gate()).isNull();
        assertThat(basin.storage().areaM2(0.5)).isEqualTo(20_000);
        assertThat(basin.bands().at(Instant.parse("2024-04-14T22:00:00Z")).high())
                .isEqualTo(0.5);
        assertThat(basin.bands().at(Instant.parse("2024-04-14T21:59:00Z")).high())
                .isEqualTo(0.3);
        assertThat(basin.startStopLevels().stopM()).isCloseTo(0.15, within(1e-9));
        assertThat(basin.boundarySources().outerLevelM()).isEqualTo(new SeriesSource("sea_level_m", 1, 0.5));
        assertThat(basin.boundarySources().inflowM3s().factor()).isCloseTo(2, within(1e-9));
    }

    @Test
    void readsThrottledPumpsAndSpeedRanges() {
        List<Actuator> pumps = read(FleetTexts.FULL).assets().get(0).model().actuators();
        ActuatorMode flatOut = pumps.get(0).modes().get(25);
        assertThat(flatOut.flowM3s(2)).isEqualTo(220);
        assertThat(flatOut.powerKw(2)).isCloseTo(0.033 * 220 * 220 + 0.061 * 4 * 220 + 11.306 * 2 * 220, within(1e-9));
        assertThat(pumps.get(0).outages())
                .containsExactly(
                        new Outage(Instant.parse("2024-05-31T22:00:00Z"), Instant.parse("2024-06-02T12:00:00Z")));
        assertThat(pumps.get(1).modes()).containsExactly(CurveMode.ofLines("80%", -2, 4, 5, 30));
        assertThat(pumps.get(1).maxHeadM()).isCloseTo(4, within(1e-5));
    }

    @Test
    void tableRowsFillParametersAndSettings() {
        List<Asset> rows = read(FleetTexts.FULL).assets().subList(1, 3);
        assertThat(rows).extracting(Asset::poolId).containsExactly("west", "east");
        assertThat(rows)
                .extracting(asset -> asset.modelAs(Basin.class).storage().areaM2(0))
                .containsExactly(70_000.0, 50_000.0);
        assertThat(rows)
                .extracting(asset -> asset.model().bands().at(Instant.EPOCH))
                .containsExactly(new Band(0, 0.6, 0.1), new Band(0, 0.4, 0.1));
    }

    @Test
    void readsATableFromASpreadsheet() {
        ReaderFixtures.write(
                folder,
                "stations.csv",
                "Our stations\r\nID;Owner;Flow;Size (ha);Remarks\r\n007;Müller;1,5;1.200;new\r\n"
                        .getBytes(Charset.forName("windows-1252")));
        Asset asset = read(withTable("stations.csv")).assets().get(1);
        assertThat(asset.id()).isEqualTo("007");
        assertThat(asset.owner()).isEqualTo("Müller");
        assertThat(asset.modelAs(Basin.class).storage().areaM2(0)).isEqualTo(12e6);
    }

    @Test
    void acceptsAssetsUpToTheLimit() {
        String rows = IntStream.range(1, InputLimits.ASSETS_PER_FLEET)
                .mapToObj(i -> "s" + i + ",1\n")
                .collect(Collectors.joining());
        ReaderFixtures.write(folder, "many.csv", "id,flow\n" + rows);
        assertThat(read(withTable("many.csv")).assets()).hasSize(InputLimits.ASSETS_PER_FLEET);
        Path tooMany = ReaderFixtures.write(folder, "many.csv", "id,flow\n" + rows + "last,1");
        ReaderFixtures.assertRefused(() -> read(withTable("many.csv")), tooMany, 50_001, "limit of 50000 assets");
    }

    private static String withTable(String name) {
        return FleetTexts.FULL.substring(0, FleetTexts.FULL.indexOf("table:")) + "table: " + name;
    }

    @Test
    void overridesReachDefaultsAndShortForms() {
        Fleet fleet = read(
                FleetTexts.MINIMAL,
                Map.of(
                        "market.profile", "de",
                        "assets.*.planning.horizon_hours", "36",
                        "assets.north.outer_level.offset_m", "0,5",
                        "assets.north.pumps.2.start_min", "3",
                        "pools.*.afrr.bids_mw", "[1, -2]"));
        Asset asset = fleet.assets().get(0);
        assertThat(fleet.market()).isEqualTo(MarketRules.named("de").orElseThrow());
        assertThat(fleet.pools().get(0).reserve().bidsMw()).containsExactly(1, -2);
        assertThat(asset.planning().horizonHours()).isEqualTo(36);
        assertThat(asset.modelAs(Basin.class).boundarySources().outerLevelM()).isEqualTo(SeriesSource.constant(2));
        assertThat(asset.model().actuators())
                .extracting(actuator -> actuator.rules().startS())
                .containsExactly(0.0, 180.0);
    }

    @Test
    void overridesFindIdsWithDotsAndRowsOfTables() {
        Fleet fleet = read(FleetTexts.FULL, Map.of("assets.big.one.mode", "auto", "assets.b.mode", "Advisory"));
        assertThat(fleet.assets())
                .extracting(Asset::mode)
                .containsExactly(ControlMode.AUTO, ControlMode.SHADOW, ControlMode.ADVISORY);
    }

    @ParameterizedTest
    @CsvSource({
        "assets.nort.mode, auto, did you mean 'north'",
        "assets.*.planing.grid_m, 0.01, did you mean 'planning'",
        "assets.*.area_ha.x, 1, single value",
        "assets.*.area_ha, -1, above zero",
        "connections.*.limit_kw, 1, no connections",
        "market..profile, de, needs a key",
        "name, [, not valid YAML"
    })
    void theErrorNamesABadOverride(String path, String value, String cause) {
        assertThatThrownBy(() -> read(FleetTexts.MINIMAL, Map.of(path, value)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("fleet.yaml: override '" + path + "=" + value + "': ", cause);
    }

    static Stream<String> typingHabits() {
        String clean = FleetTexts.MINIMAL;
        return Stream.of(
                "\ufeff" + clean.replace("\n", "\r\n"),
                clean.replace("area_ha", "Area (ha)").replace("low_m", "LOW-M"),
                clean.replace('.', ','),
                clean.replace("-1.", "\u22121."),
                clean.replace("  ", "\t"),
                clean.replace(": ", ":\t"),
                clean.replace(' ', '\u00a0'),
                clean.replace("area_ha: 12.5", "area_m2: 125 000"));
    }

    @ParameterizedTest
    @MethodSource("typingHabits")
    void readsTheSameFleetDespiteTypingHabits(String text) {
        assertThat(read(text)).usingRecursiveComparison().isEqualTo(read(FleetTexts.MINIMAL));
    }

    @Property(tries = 3_000, seed = "1")
    void aDamagedFileIsReadOrRefused(@ForAll long seed) throws IOException {
        String text = seed % 3 == 0 ? TextFiles.read(ReaderFixtures.FLEETS.resolve("ijmuiden.yaml")) : FleetTexts.FULL;
        ReaderFixtures.assertSurvivesMutation(text, seed, FleetFile::read);
    }
}
