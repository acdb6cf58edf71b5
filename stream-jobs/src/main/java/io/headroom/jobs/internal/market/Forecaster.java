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
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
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

    private final ForecastModels models;
    private final ZoneId zone;
    private final MarketPolicy policy;
    private final int aheadQuarters;
    private final long edition;
    private final StageClock clock;
    private final PublishedPrices dayAhead;
    private final StateTable<Forecast> userForecasts;
    private final ObservationHistory history;

    /** Set from the arrival of new day-ahead prices until the next tick. */
    private final StateFlag hasNewPrices;

    /** Set from the arrival of a user's new weather forecast until the next tick. */
    private final StateFlag hasNewWeather;

    /** The edition of the fleet at the last tick. */
    private final StateValue<Long> fleetEdition;

    /** The six-hour period of the last renewal, counted from the epoch. */
    private final StateValue<Long> renewedPeriod;

    /** The {@code knownAt} of the last forecasts. */
    private final StateValue<Instant> lastIssuedAt;

    Forecaster(FleetIndex fleet, MarketPolicy policy, KeyedState state) {

        this.policy = policy;
        edition = fleet.edition();
        models = fleet.definition().forecastModels();
        zone = fleet.market().zone();
        aheadQuarters = fleet.longestHorizonQuarters() + RENEW_QUARTERS;
        dayAhead = new PublishedPrices(Market.DAY_AHEAD, state);
        userForecasts = state.table(Forecast.class);
        history = new ObservationHistory(state);
        clock = new StageClock(state);
        hasNewPrices = state.flag("new prices");
        hasNewWeather = state.flag("new weather");
        fleetEdition = state.number("edition", 0);
        renewedPeriod = state.number("period", Long.MIN_VALUE);
        lastIssuedAt = state.instant("issued", Instant.EPOCH);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Prices prices) {
            if (dayAhead.update(prices)) {
                hasNewPrices.set();
            }
        } else if (record instanceof Forecast forecast) {
            if (models.inputs().contains(forecast.getSeries())
                    && userForecasts.putIfNewer(
                            forecast.getSeries(), forecast, Comparator.comparing(Forecast::getKnownAt))) {
                hasNewWeather.set();
            }
        } else if (record instanceof Observation observation) {
            if (models.inputs().contains(observation.getSeries())
                    || SeriesNames.IMBALANCE.contains(observation.getSeries())) {
                history.add(observation);
            }
        } else if (record instanceof ImbalancePrice price) {
            history.add(SeriesNames.SHORTAGE, price.getStart(), price.getKnownAt(), price.getShortageEurMwh());
            history.add(SeriesNames.SURPLUS, price.getStart(), price.getKnownAt(), price.getSurplusEurMwh());
        } else {
            renew(((Tick) record).getTime(), clock.advance((Tick) record), out);
        }
    }

    private void renew(Instant now, StageClock.Change change, Consumer<SpecificRecord> out) {
        long quarter = Quarters.of(now);
        boolean isOutdated = fleetEdition.setIfChanged(edition) || change == StageClock.Change.BACK;
        boolean weatherIsDue = isOutdated || hasNewWeather.isSet() || quarter / RENEW_QUARTERS > renewedPeriod.get();
        boolean pricesAreNew = hasNewPrices.isSet();
        if (!weatherIsDue && !pricesAreNew) {
            return;
        }
        hasNewWeather.clear();
        hasNewPrices.clear();
        renewedPeriod.set(quarter / RENEW_QUARTERS);
        dayAhead.forgetBefore(quarter - KEPT_QUARTERS);
        history.forgetBefore(quarter - KEPT_QUARTERS);
        // Two forecasts that are made at the same instant must still differ in knownAt, so that the later one wins.
        Instant knownAt = Instant.ofEpochMilli(
                Math.max(now.toEpochMilli(), lastIssuedAt.get().toEpochMilli() + 1));
        lastIssuedAt.set(knownAt);
        if (policy.usesPrices()) {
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
        if (pricesAreNew && policy.hasImbalancePrices() && end > quarter) {
            for (String series : SeriesNames.IMBALANCE) {
                ImbalanceModel.forecast(prices, history.series(series), quarter, Math.min(end, quarter + aheadQuarters))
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
                    tide.forecast(history.series(tide.series()), quarter, aheadQuarters)));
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
                                history.series(runoff.series()),
                                quarter)));
            }
        }
    }

    private Series pastAndExpected(String name) {
        Forecast forecast = userForecasts.get(name);
        return forecast == null
                ? history.series(name)
                : Series.of(Quarters.of(forecast.getStart()), forecast.getValues())
                        .overlaidWith(history.series(name));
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
