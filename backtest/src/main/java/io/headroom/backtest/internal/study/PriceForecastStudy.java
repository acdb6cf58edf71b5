package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedWeatherService;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The study that scores the day-ahead price models. Each day is forecast from what was known when its auction closed.
 */
final class PriceForecastStudy {
    private static final int MIN_HISTORY_DAYS = 7;

    private PriceForecastStudy() {}

    static StudyResult run(StudyContext context) {
        Scenario scenario = context.scenario();
        FleetIndex fleet = context.fleet();
        Series prices = scenario.data().get(SeriesNames.DAY_AHEAD);
        long first = Math.max(scenario.firstQuarter(), prices.firstQuarter() + MIN_HISTORY_DAYS * Quarters.PER_DAY);
        LocalDate end = fleet.market().dayOf(scenario.end());
        List<LocalDate> days = Stream.iterate(
                        fleet.market().dayOf(Quarters.start(first - 1)).plusDays(1),
                        day -> day.isBefore(end),
                        day -> day.plusDays(1))
                .toList();
        if (days.isEmpty()) {
            throw new BadInputException(scenario.data().source()
                    + ": scoring the forecasts needs a week of prices, followed by at least one whole day");
        }
        scenario.data()
                .require(SeriesNames.DAY_AHEAD, first - MIN_HISTORY_DAYS * Quarters.PER_DAY, scenario.endQuarter());
        List<List<Object>> rows = new ArrayList<>();
        double naiveEurMwh = Double.NaN;
        for (PriceModel model : PriceModel.values()) {
            double[] errors = days.parallelStream()
                    .flatMapToDouble(day -> errors(model, fleet, scenario, day))
                    .toArray();
            double meanEurMwh = Arrays.stream(errors).map(Math::abs).average().orElseThrow();
            naiveEurMwh = model == PriceModel.LAST_WEEK ? meanEurMwh : naiveEurMwh;
            rows.add(List.of(
                    model.label(),
                    Math.sqrt(Arrays.stream(errors)
                            .map(error -> error * error)
                            .average()
                            .orElseThrow()),
                    meanEurMwh,
                    meanEurMwh / naiveEurMwh));
        }
        var table = new ResultTable(
                List.of(
                        ResultTable.Column.text("model"),
                        new ResultTable.Column("RMSE, EUR/MWh", 1),
                        new ResultTable.Column("MAE, EUR/MWh", 1),
                        new ResultTable.Column("MAE over last-week", 2)),
                rows);
        return new StudyResult(
                "Day-ahead price forecasts",
                "Each model is fitted again for each of %d days from %s, on the prices that were published by then. The regression also sees a wind forecast, with the same generated error as in a backtest."
                        .formatted(days.size(), days.get(0)),
                table,
                List.of(StudyResult.chart("Error, EUR/MWh", table, 1, 2)),
                context.provenance()
                        .describe(
                                scenario,
                                List.of(
                                        SeriesNames.DAY_AHEAD,
                                        fleet.definition().forecastModels().windSeries())));
    }

    private static DoubleStream errors(PriceModel model, FleetIndex fleet, Scenario scenario, LocalDate day) {
        MarketRules market = fleet.market();
        long first = market.firstQuarterOf(day);
        Series prices = scenario.data().get(SeriesNames.DAY_AHEAD);
        Series known = Series.of(
                Math.max(prices.firstQuarter(), first - (PriceModel.HISTORY_DAYS + 1L) * Quarters.PER_DAY),
                first,
                prices::at);
        Series wind = SimulatedWeatherService.seriesKnownAt(
                scenario,
                fleet.definition().forecastModels().windSeries(),
                market.dayAheadClosure(day),
                market.firstQuarterOf(day.plusDays(1)));
        double[] expected = model.forecast(known, wind, market.zone(), 1).values();
        return IntStream.range(0, expected.length).mapToDouble(i -> expected[i] - prices.at(first + i));
    }
}
