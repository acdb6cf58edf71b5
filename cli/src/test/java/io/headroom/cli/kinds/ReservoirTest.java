package io.headroom.cli.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.testing.CliRun;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.Command;
import io.headroom.schemas.Plan;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.DirectFieldLink;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.avro.specific.SpecificRecord;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReservoirTest {
    private static final Path FLEET = TestFleets.shipped("lake-toke");
    private static final Path FLOOD = Path.of("..", "examples", "toke-flood.csv");
    private static final Path SECOND_PEAK = Path.of("..", "examples", "toke-second-peak.csv");
    /** Its turbines take 24 m³/s, whatever the level. */
    private static final PlantModel STEADY = model("assets.*.turbines.max_flow_m3s=24");

    @Test
    void itMeetsItsCheckValuesToAMillimetre() {
        PlantModel toke = model();
        assertThat(toke.readouts(new double[] {3, 3}, toke.nominalFactors(), new double[] {0, 3.5}, ControlInput.NONE)
                        .get("turbine_m3s"))
                .isCloseTo(24.26, within(0.005));
        double[] levelsM = advance(new double[] {2.5, 2.5}, 24, 0, 25_000);
        assertThat(levelsM).containsExactly(new double[] {2.5047, 2.4097}, within(0.001));
        levelsM = advance(levelsM, 200, 0, 25_000);
        assertThat(levelsM).containsExactly(new double[] {2.6484, 2.5395}, within(0.001));
        assertThat(advance(levelsM, 200, Double.POSITIVE_INFINITY, 50_000))
                .containsExactly(new double[] {2.6688, 2.2834}, within(0.001));
    }

    @Property(seed = "9", tries = 100)
    void noWaterIsMadeOrLost(
            @ForAll @DoubleRange(min = 1, max = 4.6) double levelM,
            @ForAll @DoubleRange(max = 400) double inflowM3s,
            @ForAll @DoubleRange(max = 20) double gateM3s) {
        double[] from = {levelM, levelM - 0.1};
        assertThat((volumeM3(advance(from, inflowM3s, gateM3s, 3600)) - volumeM3(from)) / 3600)
                .isCloseTo(inflowM3s - 24 - gateM3s, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"false, perfect", "true, perfect", "true, none"})
    void itPassesTheFloodTest(boolean hasSecondPeak, String foresight) {
        JsonNode run = CliRun.run(
                        "backtest",
                        FLEET,
                        "--series",
                        FLOOD,
                        "--series",
                        hasSecondPeak ? SECOND_PEAK : FLOOD,
                        "--to",
                        "2024-05-31",
                        "--foresight",
                        foresight,
                        "--json")
                .json();
        assertThat(run.get("worst_breach_m").asDouble()).isLessThanOrEqualTo(0.02);
        assertThat(run.get("least_outflow_m3s").asDouble()).isGreaterThanOrEqualTo(4);
        assertThat(run.get("end_above_target_m").asDouble())
                .as("no more is spilt than need be")
                .isGreaterThan(0.35);
        assertThat(run.get("commands").asInt()).isGreaterThan(5_000);
    }

    @Test
    void aFloodBeyondTheGateIsMetByReleasingEarlyAndNoFasterThanTheCap() {
        JsonNode steps = plan(
                        "--from",
                        "2024-05-20",
                        "--start",
                        2.9,
                        "--series",
                        SECOND_PEAK,
                        "--set",
                        "assets.*.inflow={series: inflow_m3s, factor: 1.1}")
                .get("steps");
        double[] levelsM = column(steps, "level_m");
        double[] outflowsM3s = column(steps, "outflow_m3s");
        assertThat(levelsM).hasSize(960);
        assertThat(Arrays.stream(levelsM).min().orElseThrow()).isLessThan(2.8);
        assertThat(Arrays.stream(levelsM).max().orElseThrow()).isLessThanOrEqualTo(3);
        assertThat(IntStream.range(4, 960)
                        .mapToDouble(i -> outflowsM3s[i] - outflowsM3s[i - 4])
                        .max()
                        .orElseThrow())
                .isBetween(20.0, 25.5);
    }

    @Test
    void withItsTurbinesStillTheGateKeepsTheRiverAlive() {
        JsonNode steps = plan(
                        "--from",
                        "2024-04-01",
                        "--hours",
                        24,
                        "--set",
                        "assets.*.turbines.series=none_mw",
                        "--set",
                        "assets.*.turbines.usual_mw=0")
                .get("steps");
        assertThat(Arrays.stream(column(steps, "outflow_m3s")).boxed()).allMatch(m3s -> m3s >= 4 && m3s < 5);
    }

    @Test
    void inflowBeyondCapacityOpensTheGateFullyAndIsStated() {
        JsonNode plan = plan("--from", "2024-05-01", "--set", "assets.*.inflow=400");
        assertThat(plan.get("shortfall_m3").asDouble()).isGreaterThan(1e7);
        assertThat(plan.get("steps").get(500).get("limit").asText()).isEqualTo("capacity");
    }

    @Test
    void itGetsNoCommandUntilAPlanIsApproved() {
        FleetIndex fleet = TestFleets.read(FLEET);
        Scenario scenario = TestScenarios.wetHours(6);
        MarketPolicy marketPolicy = scenario.policy(Strategy.SPOT);
        List<SpecificRecord> records = new ArrayList<>();
        Replay.run(
                fleet,
                marketPolicy,
                scenario,
                new InMemoryBus(InMemoryReplay.stages(fleet, marketPolicy)),
                new DirectFieldLink(fleet, scenario),
                false,
                (now, seen, plants) -> records.addAll(seen));
        assertThat(TestRecords.ofType(records, Plan.class)).isNotEmpty();
        assertThat(TestRecords.ofType(records, Command.class)).isEmpty();
    }

    @Test
    void theShippedFloodIsTheSplineThroughItsPoints() {
        Series inflow = SeriesFiles.read(List.of(FLOOD), ZoneOffset.UTC).get(SeriesNames.INFLOW);
        var spline = new SplineInterpolator().interpolate(new double[] {0, 10, 20, 30, 40, 50, 60, 70}, new double[] {
            30, 50, 150, 200, 210, 150, 80, 80
        });
        Series peak =
                SeriesFiles.read(List.of(FLOOD, SECOND_PEAK), ZoneOffset.UTC).get(SeriesNames.INFLOW);
        for (int hour = 0; hour < 70 * 24; hour++) {
            double day = (hour + 0.5) / 24;
            assertThat(inflow.at(inflow.firstQuarter() + 4L * hour)).isCloseTo(spline.value(day), within(0.051));
            assertThat(peak.at(inflow.firstQuarter() + 4L * hour))
                    .isCloseTo(spline.value(day) + 120 * Math.exp(-Math.pow((day - 55) / 1.5, 2) / 2), within(0.1));
        }
    }

    private static JsonNode plan(Object... options) {
        return CliRun.run(Stream.concat(Stream.of("plan", FLEET, "--json", "--series", FLOOD), Arrays.stream(options))
                        .toArray())
                .json();
    }

    private static double[] column(JsonNode steps, String key) {
        return steps.findValues(key).stream().mapToDouble(JsonNode::asDouble).toArray();
    }

    private static double volumeM3(double[] levelsM) {
        return 28e6 / 1.1 * (0.95 * Math.pow(levelsM[0], 1.1) + 0.05 * Math.pow(levelsM[1], 1.1));
    }

    private static double[] advance(double[] levelsM, double inflowM3s, double gateM3s, double seconds) {
        return STEADY.advance(
                levelsM,
                STEADY.nominalFactors(),
                new double[] {inflowM3s, 6},
                new ControlInput(0, 0, gateM3s, 0),
                seconds);
    }

    private static PlantModel model(String... overrides) {
        return TestFleets.read(FLEET, overrides).definition().assets().get(0).model();
    }
}
