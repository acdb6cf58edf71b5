package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.forecast.ForecastValues;
import io.headroom.domain.internal.forecast.ImbalanceModel;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Market;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Tick;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * The forecast stage's handler. On a tick it renews the forecasts whose inputs have changed. New prices or a user's new
 * forecast count at once. Observations arrive all the time, so they only count every six hours.
 */
final class Forecaster implements Stage.Handler {
    private static final int RENEW_QUARTERS = 6 * Quarters.PER_HOUR;
    private static final int KEPT_QUARTERS = (PriceModel.HISTORY_DAYS + 2) * Quarters.PER_DAY;
    private static final String NEW_PRICES = "new prices";
    private static final String NEW_WEATHER = "new weather";

    private final ForecastModels models;
    private final ZoneId zone;
    private final MarketPolicy marketPolicy;
    private final int aheadQuarters;
    private final long edition;
    private final KeyedState state;
    private final PublishedPrices dayAhead;
    private final StateTable<Forecast> userForecasts;
    private final ObservationHistory observationHistory;

    Forecaster(FleetIndex fleet, MarketPolicy marketPolicy, KeyedState state) {
        this.state = state;
        this.marketPolicy = marketPolicy;
        edition = fleet.edition();
        models = fleet.definition().forecastModels();
        zone = fleet.market().zone();
        aheadQuarters = fleet.longestHorizonQuarters() + RENEW_QUARTERS;
        dayAhead = new PublishedPrices(Market.DAY_AHEAD, state);
        userForecasts = state.table(Forecast.class);
        observationHistory = new ObservationHistory(state);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Prices prices) {
            if (dayAhead.update(prices)) {
                state.begins(NEW_PRICES, true);
            }
        } else if (record instanceof Forecast forecast) {
            if (models.inputs().contains(forecast.getSeries())
                    && userForecasts.putIfNewer(
                            forecast.getSeries(), forecast, Comparator.comparing(Forecast::getKnownAt))) {
                state.begins(NEW_WEATHER, true);
            }
        } else if (record instanceof Observation observation) {
            if (models.inputs().contains(observation.getSeries())
                    || SeriesNames.IMBALANCE.contains(observation.getSeries())) {
                observationHistory.add(observation);
            }
        } else if (record instanceof ImbalancePrice price) {
            observationHistory.add(
                    SeriesNames.SHORTAGE, price.getStart(), price.getKnownAt(), price.getShortageEurMwh());
            observationHistory.add(SeriesNames.SURPLUS, price.getStart(), price.getKnownAt(), price.getSurplusEurMwh());
        } else {
            renew(((Tick) record).getTime(), new StageClock(state).advance((Tick) record), out);
        }
    }

    private void renew(Instant now, StageClock.Change change, Consumer<SpecificRecord> out) {
        long quarter = Quarters.of(now);
        boolean isOutdated = state.changes("edition", edition) || change == StageClock.Change.BACK;
        boolean weatherIsDue = isOutdated
                || state.mark(NEW_WEATHER, 0) != 0
                || quarter / RENEW_QUARTERS > state.mark("period", Long.MIN_VALUE);
        boolean pricesAreNew = state.mark(NEW_PRICES, 0) != 0;
        if (!weatherIsDue && !pricesAreNew) {
            return;
        }
        state.begins(NEW_WEATHER, false);
        state.begins(NEW_PRICES, false);
        state.setMark("period", quarter / RENEW_QUARTERS);
        dayAhead.forgetBefore(quarter - KEPT_QUARTERS);
        observationHistory.forgetBefore(quarter - KEPT_QUARTERS);
        // Two forecasts that are made at the same instant must still differ in knownAt, so that the later one wins.
        Instant knownAt = Instant.ofEpochMilli(Math.max(now.toEpochMilli(), state.mark("issued", 0) + 1));
        state.setMark("issued", knownAt.toEpochMilli());
        if (marketPolicy.usesPrices()) {
            renewPrices(quarter, knownAt, pricesAreNew, out);
        }
        if (weatherIsDue) {
            renewWeather(quarter, knownAt, out);
        }
    }

    private void renewPrices(long quarter, Instant knownAt, boolean pricesAreNew, Consumer<SpecificRecord> out) {
        Series prices = dayAhead.series();
        long end = prices.endQuarter();
        if (prices.has(end - 1) && end > quarter - Quarters.PER_DAY * 7L && end < quarter + aheadQuarters) {
            int days = (int) (quarter + aheadQuarters - end) / Quarters.PER_DAY + 2;
            ForecastValues next = models.prices().forecast(prices, pastAndExpected(models.windSeries()), zone, days);
            out.accept(toRecord(SeriesNames.DAY_AHEAD, end, knownAt, next));
            prices = prices.overlaidWith(new Series(end, next.values()));
        }
        if (pricesAreNew && marketPolicy.hasImbalancePrices() && end > quarter) {
            for (String series : SeriesNames.IMBALANCE) {
                ImbalanceModel.forecast(
                                prices,
                                observationHistory.series(series),
                                quarter,
                                Math.min(end, quarter + aheadQuarters))
                        .ifPresent(next -> out.accept(toRecord(series, quarter, knownAt, next)));
            }
        }
    }

    private void renewWeather(long quarter, Instant knownAt, Consumer<SpecificRecord> out) {
        for (TideModel tide : models.tides()) {
            out.accept(toRecord(
                    tide.series(),
                    quarter,
                    knownAt,
                    tide.forecast(observationHistory.series(tide.series()), quarter, aheadQuarters)));
        }
        for (RunoffModel runoff : models.runoff()) {
            Forecast rain = userForecasts.get(runoff.rainSeries());
            if (rain != null) {
                Series sigmas = Series.of(Quarters.of(rain.getStart()), rain.getSigmas());
                out.accept(toRecord(
                        runoff.series(),
                        quarter,
                        knownAt,
                        runoff.forecast(
                                pastAndExpected(runoff.rainSeries()),
                                sigmas,
                                observationHistory.series(runoff.series()),
                                quarter)));
            }
        }
    }

    private Series pastAndExpected(String name) {
        Forecast forecast = userForecasts.get(name);
        return forecast == null
                ? observationHistory.series(name)
                : Series.of(Quarters.of(forecast.getStart()), forecast.getValues())
                        .overlaidWith(observationHistory.series(name));
    }

    private static Forecast toRecord(String series, long first, Instant knownAt, ForecastValues forecastValues) {
        return new Forecast(
                series,
                ForecastSource.MODEL,
                Quarters.start(first),
                knownAt,
                Arrays.stream(forecastValues.values()).boxed().toList(),
                Arrays.stream(forecastValues.sigmas()).boxed().toList());
    }
}
