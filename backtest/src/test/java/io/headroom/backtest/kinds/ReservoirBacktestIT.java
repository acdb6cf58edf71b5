package io.headroom.backtest.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.testing.TestFiles;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.Gauge;
import io.headroom.schemas.Command;
import io.headroom.schemas.Plan;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.DirectFieldLink;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReservoirBacktestIT {
    private static final Path FLEET = TestFleets.shipped("lake-toke");
    private static final Path FLOOD = TestFiles.inRepository("examples/toke-flood.csv");
    private static final Path SECOND_PEAK = TestFiles.inRepository("examples/toke-second-peak.csv");

    @ParameterizedTest
    @CsvSource({"false, true", "true, true", "true, false"})
    void theLakePassesTheFloodTest(boolean hasSecondPeak, boolean perfectForesight) {
        FleetIndex fleet = TestFleets.read(FLEET);
        List<Path> files = hasSecondPeak ? List.of(FLOOD, SECOND_PEAK) : List.of(FLOOD);
        Scenario flood = RecordedRun.ofFiles(fleet, files, "2024-04-01", "2024-05-31", perfectForesight);

        ReplayResult run = InMemoryReplay.run(fleet, Strategy.SPOT, flood, Replay.Listener.NONE);

        ReplayResult.GaugeSummary levels = run.gaugeSummary(Gauge.WATER_LEVEL);
        assertThat(levels.worstBreach()).isLessThanOrEqualTo(0.02);
        assertThat(run.figures().get("least_outflow_m3s")).isGreaterThanOrEqualTo(4);
        assertThat(levels.endAboveTarget()).as("no more is spilt than need be").isGreaterThan(0.35);
        assertThat(run.commands()).isGreaterThan(5_000);
    }

    @Test
    void theLakeGetsNoCommandUntilAPlanIsApproved() {
        FleetIndex fleet = TestFleets.read(FLEET);
        Scenario scenario = TestScenarios.wetHours(6);
        MarketPolicy policy = scenario.policy(Strategy.SPOT);
        List<SpecificRecord> records = new ArrayList<>();
        Replay.run(
                fleet,
                policy,
                scenario,
                new InMemoryBus(InMemoryReplay.stages(fleet, policy)),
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
}
