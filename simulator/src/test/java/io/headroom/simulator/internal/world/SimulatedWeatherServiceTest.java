package io.headroom.simulator.internal.world;

import static io.headroom.simulator.internal.world.WorldFixtures.FIRST_QUARTER;
import static io.headroom.simulator.internal.world.WorldFixtures.ONE_BASIN;
import static io.headroom.simulator.internal.world.WorldFixtures.START;
import static io.headroom.simulator.internal.world.WorldFixtures.constant;
import static io.headroom.simulator.internal.world.WorldFixtures.exact;
import static io.headroom.simulator.internal.world.WorldFixtures.fleet;
import static io.headroom.simulator.internal.world.WorldFixtures.minute;
import static io.headroom.simulator.internal.world.WorldFixtures.noisy;
import static io.headroom.simulator.internal.world.WorldFixtures.series;
import static io.headroom.simulator.internal.world.WorldFixtures.water;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.Observation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedWeatherServiceTest {
    private static final String RUNOFF_MODEL = "forecasts.runoff={series: inflow_m3s, reservoirs_h: 6}";

    private static SimulatedWeatherService service(FleetIndex fleet, Scenario scenario) {
        return new SimulatedWeatherService(fleet, scenario.policy(Strategy.SPOT), scenario);
    }

    private static Map<String, Forecast> forecasts(FleetIndex fleet, Scenario scenario) {
        return TestRecords.ofType(service(fleet, scenario).issueIfDue(START), Forecast.class).stream()
                .collect(Collectors.toMap(Forecast::getSeries, forecast -> forecast));
    }

    private static Map<String, Series> with(Map<String, Series> columns, String name, Series series) {
        Map<String, Series> more = new HashMap<>(columns);
        more.put(name, series);
        return more;
    }

    @Test
    void issuesAtTheStartAndThenEverySixHoursOfUtc() {
        SimulatedWeatherService service = service(ONE_BASIN, noisy(water(10, 1), 1));
        // The run starts at 23:00 UTC.
        assertThat(IntStream.range(0, 14 * 60)
                        .filter(minute -> !service.issueIfDue(minute(minute)).isEmpty()))
                .containsExactly(0, 60, 7 * 60, 13 * 60);
    }

    @Test
    void onlyPerfectForesightRevealsPricesOrTheTrueSeries() {
        Map<String, Series> data = with(water(10, 1), SeriesNames.DAY_AHEAD, constant(50));
        Map<String, Forecast> perfect = forecasts(ONE_BASIN, exact(data));
        assertThat(perfect.get(SeriesNames.DAY_AHEAD).getValues()).containsOnly(50.0);
        assertThat(perfect.get(SeriesNames.INFLOW).getValues()).containsOnly(10.0);

        Map<String, Forecast> honest = forecasts(ONE_BASIN, noisy(data, 1));
        assertThat(honest).containsOnlyKeys(SeriesNames.INFLOW, SeriesNames.SEA_LEVEL);
        assertThat(honest.get(SeriesNames.INFLOW).getValues()).isNotEmpty().doesNotContain(10.0);
    }

    @Test
    void observationsFollowEachOtherAndEndWhenTheyAreIssued() {
        SimulatedWeatherService service =
                service(ONE_BASIN, noisy(with(water(10, 1), SeriesNames.WIND_SPEED, series(quarter -> quarter)), 1));
        assertThat(TestRecords.ofType(service.issueIfDue(START), Observation.class))
                .singleElement()
                .satisfies(wind -> assertThat(wind.getValues()).endsWith(-2.0, -1.0));
        assertThat(TestRecords.ofType(service.issueIfDue(minute(60)), Observation.class))
                .containsExactly(
                        new Observation(SeriesNames.WIND_SPEED, START, minute(60), List.of(0.0, 1.0, 2.0, 3.0)));
    }

    @Test
    void aForecastDependsOnNothingBeyondItsHorizon() {
        int reach = ONE_BASIN.longestHorizonQuarters() + 6 * Quarters.PER_HOUR;
        IntFunction<Map<String, Forecast>> withFloodFrom = flood -> forecasts(
                ONE_BASIN,
                noisy(with(water(10, 1), SeriesNames.INFLOW, series(quarter -> quarter < flood ? 10 : 99)), 1));
        Map<String, Forecast> withoutFlood = forecasts(ONE_BASIN, noisy(water(10, 1), 1));
        assertThat(withFloodFrom.apply(reach)).isEqualTo(withoutFlood);
        assertThat(withFloodFrom.apply(reach - 1)).isNotEqualTo(withoutFlood);
    }

    @Test
    void aSeriesThatTheFleetModelsIsNotForecast() {
        Scenario scenario = noisy(with(water(10, 1), SeriesNames.RAIN, constant(1)), 1);
        assertThat(forecasts(fleet("one-basin", RUNOFF_MODEL), scenario))
                .containsOnlyKeys(SeriesNames.RAIN, SeriesNames.SEA_LEVEL);
    }

    @ParameterizedTest
    @CsvSource({
        "inflow_m3s, 10, 0, 0.3",
        "inflow_m3s, 10, 192, 2",
        "sea_level_m, 1, 0, 0.03",
        "sea_level_m, 1, 192, 0.15"
    })
    void errorsHaveTheAssumedSizeAndTheForecastStatesIt(String name, double truth, int leadQuarters, double sigma) {
        List<Forecast> issues = LongStream.range(0, 300)
                .mapToObj(seed ->
                        forecasts(ONE_BASIN, noisy(water(10, 1), seed)).get(name))
                .toList();
        double meanSquare = issues.stream()
                .mapToDouble(forecast -> Math.pow(forecast.getValues().get(leadQuarters) - truth, 2))
                .average()
                .orElseThrow();
        double statedSigma = issues.stream()
                .mapToDouble(forecast -> forecast.getSigmas().get(leadQuarters))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare)).isCloseTo(sigma, withinPercentage(15));
        assertThat(statedSigma).isCloseTo(sigma, withinPercentage(5));
    }

    @Test
    void theInflowErrorScalesOnlyTheInflowForecast() {
        Scenario noisy = noisy(water(10, 1), 1);
        Map<String, Forecast> forecasts = forecasts(
                ONE_BASIN,
                new Scenario(
                        noisy.data(),
                        FIRST_QUARTER,
                        noisy.endQuarter(),
                        false,
                        1,
                        0,
                        0,
                        List.of(),
                        InjectedFaults.NONE));
        assertThat(forecasts.get(SeriesNames.INFLOW).getValues()).containsOnly(10.0);
        assertThat(forecasts.get(SeriesNames.SEA_LEVEL))
                .isEqualTo(forecasts(ONE_BASIN, noisy).get(SeriesNames.SEA_LEVEL));
    }
}
