package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.forecast.Estimate;
import io.headroom.domain.internal.forecast.Forecasting;
import io.headroom.domain.internal.forecast.ImbalanceModel;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.Table;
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

    private final Forecasting models;
    private final ZoneId zone;
    private final Policy policy;
    private final int aheadQuarters;
    private final long edition;
    private final Memory memory;
    private final PriceBook dayAhead;
    private final Table<Forecast> given;
    private final History history;

    Forecaster(Roster roster, Policy policy, Memory memory) {
        this.memory = memory;
        this.policy = policy;
        edition = roster.edition();
        models = roster.fleet().forecasting();
        zone = roster.market().zone();
        aheadQuarters = roster.longestHorizonQuarters() + RENEW_QUARTERS;
        dayAhead = new PriceBook(Market.DAY_AHEAD, memory);
        given = memory.table(Forecast.class);
        history = new History(memory);
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Prices prices) {
            if (dayAhead.take(prices)) {
                memory.begins(NEW_PRICES, true);
            }
        } else if (record instanceof Forecast forecast) {
            if (models.inputs().contains(forecast.getSeries())
                    && given.putIfNewer(forecast.getSeries(), forecast, Comparator.comparing(Forecast::getKnownAt))) {
                memory.begins(NEW_WEATHER, true);
            }
        } else if (record instanceof Observation observation) {
            if (models.inputs().contains(observation.getSeries())
                    || SeriesNames.IMBALANCE.contains(observation.getSeries())) {
                history.take(observation);
            }
        } else if (record instanceof ImbalancePrice price) {
            history.take(SeriesNames.SHORTAGE, price.getStart(), price.getKnownAt(), price.getShortageEurMwh());
            history.take(SeriesNames.SURPLUS, price.getStart(), price.getKnownAt(), price.getSurplusEurMwh());
        } else {
            renew(((Tick) record).getTime(), new StageClock(memory).take((Tick) record), out);
        }
    }

    private void renew(Instant now, StageClock.Move move, Consumer<SpecificRecord> out) {
        long quarter = Quarters.of(now);
        boolean isOutdated = memory.changes("edition", edition) || move == StageClock.Move.BACK;
        boolean weatherIsDue = isOutdated
                || memory.mark(NEW_WEATHER, 0) != 0
                || quarter / RENEW_QUARTERS > memory.mark("period", Long.MIN_VALUE);
        boolean pricesAreNew = memory.mark(NEW_PRICES, 0) != 0;
        if (!weatherIsDue && !pricesAreNew) {
            return;
        }
        memory.begins(NEW_WEATHER, false);
        memory.begins(NEW_PRICES, false);
        memory.setMark("period", quarter / RENEW_QUARTERS);
        dayAhead.forgetBefore(quarter - KEPT_QUARTERS);
        history.forgetBefore(quarter - KEPT_QUARTERS);
        // Two forecasts that are made at the same instant must still differ in knownAt, so that the later one wins.
        Instant knownAt = Instant.ofEpochMilli(Math.max(now.toEpochMilli(), memory.mark("issued", 0) + 1));
        memory.setMark("issued", knownAt.toEpochMilli());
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
            Estimate next = models.prices().next(prices, pastAndExpected(models.windSeries()), zone, days);
            out.accept(record(SeriesNames.DAY_AHEAD, end, knownAt, next));
            prices = prices.overlaidWith(new Series(end, next.values()));
        }
        if (pricesAreNew && policy.hasImbalancePrices() && end > quarter) {
            for (String series : SeriesNames.IMBALANCE) {
                ImbalanceModel.next(prices, history.of(series), quarter, Math.min(end, quarter + aheadQuarters))
                        .ifPresent(next -> out.accept(record(series, quarter, knownAt, next)));
            }
        }
    }

    private void renewWeather(long quarter, Instant knownAt, Consumer<SpecificRecord> out) {
        for (TideModel tide : models.tides()) {
            out.accept(record(
                    tide.series(), quarter, knownAt, tide.next(history.of(tide.series()), quarter, aheadQuarters)));
        }
        for (RunoffModel runoff : models.runoff()) {
            Forecast rain = given.get(runoff.rainSeries());
            if (rain != null) {
                Series sigmas = Series.of(Quarters.of(rain.getStart()), rain.getSigmas());
                out.accept(record(
                        runoff.series(),
                        quarter,
                        knownAt,
                        runoff.next(
                                pastAndExpected(runoff.rainSeries()), sigmas, history.of(runoff.series()), quarter)));
            }
        }
    }

    private Series pastAndExpected(String name) {
        Forecast forecast = given.get(name);
        return forecast == null
                ? history.of(name)
                : Series.of(Quarters.of(forecast.getStart()), forecast.getValues())
                        .overlaidWith(history.of(name));
    }

    private static Forecast record(String series, long first, Instant knownAt, Estimate estimate) {
        return new Forecast(
                series,
                ForecastSource.MODEL,
                Quarters.start(first),
                knownAt,
                Arrays.stream(estimate.values()).boxed().toList(),
                Arrays.stream(estimate.sigmas()).boxed().toList());
    }
}
