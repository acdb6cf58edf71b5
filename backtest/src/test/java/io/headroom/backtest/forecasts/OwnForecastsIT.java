package io.headroom.backtest.forecasts;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestFiles;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.settings.internal.fleet.TideYaml;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a backtest on Headroom's own tide and runoff forecasts, as a station without a forecast service would. */
class OwnForecastsIT {
    @Test
    void aFittedTideAndARunoffModelSteerTheStation(@TempDir Path dir) throws IOException {
        SeriesSet lastYear = SeriesFiles.read(List.of(TestFiles.realData("series/nl-2023.csv")), ZoneOffset.UTC);
        String tide = TideYaml.format(TideModel.fit(SeriesNames.SEA_LEVEL, lastYear.get(SeriesNames.SEA_LEVEL)));
        Path fleetFile = Files.writeString(
                dir.resolve("own.yaml"),
                Files.readString(TestFleets.shipped("ijmuiden")) + tide
                        + "  runoff: [{series: inflow_m3s, soil_mm: 30, evaporation_mm_h: 0.07, reservoirs_h: [3, 48], factor: 639, base: 50}]\n");
        FleetIndex fleet = TestFleets.read(fleetFile);
        SeriesSet data = SeriesFiles.read(List.of(TestFiles.realData("series/nl-2024.csv")), ZoneOffset.UTC);
        long first = fleet.market().firstQuarterOf(LocalDate.of(2024, 4, 1));
        List<Forecast> forecasts = new ArrayList<>();
        ReplayResult result = InMemoryReplay.run(
                fleet,
                Strategy.SPOT,
                Scenario.of(data, first, first + 20 * Quarters.PER_DAY, false),
                (now, records, plants) -> forecasts.addAll(TestRecords.ofType(records, Forecast.class)));

        assertThat(result.stepsOutsideBand()).isZero();
        for (String name : List.of(SeriesNames.SEA_LEVEL, SeriesNames.INFLOW)) {
            List<Forecast> own = forecasts.stream()
                    .filter(forecast -> forecast.getSeries().equals(name))
                    .toList();
            assertThat(own)
                    .hasSizeGreaterThanOrEqualTo(80)
                    .allMatch(forecast -> forecast.getSource() == ForecastSource.MODEL);
            // A day ahead, most errors lie within two of their stated standard deviations.
            assertThat(own.stream()
                            .filter(forecast -> Math.abs(forecast.getValues().get(96)
                                            - data.get(name).at(Quarters.of(forecast.getStart()) + 96))
                                    < 2 * forecast.getSigmas().get(96))
                            .count())
                    .as(name)
                    .isGreaterThan(own.size() * 2L / 3);
        }
    }
}
