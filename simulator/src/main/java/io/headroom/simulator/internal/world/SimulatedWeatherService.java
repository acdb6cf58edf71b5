package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/**
 * Simulates a weather service that publishes observations and forecasts every six hours. A forecast is the true series
 * plus a seeded error that grows with lead time; the sizes of the errors are assumptions. Series that the fleet
 * forecasts with its own models are left to those models.
 */
public final class SimulatedWeatherService {
    /**
     * The standard deviation of the relative error at a lead time of two days, for inflow and other series with a
     * relative error.
     */
    public static final double RELATIVE_ERROR_AFTER_TWO_DAYS = 0.20;

    private static final int ISSUE_INTERVAL_QUARTERS = 6 * Quarters.PER_HOUR;
    private static final double ERROR_CORRELATION_QUARTERS = 12.0 * Quarters.PER_HOUR;
    private static final double TWO_DAYS_QUARTERS = 2.0 * Quarters.PER_DAY;
    private static final ForecastError RELATIVE_ERROR = new ForecastError(true, 0.03, RELATIVE_ERROR_AFTER_TWO_DAYS);

    private static final ForecastError RAIN_ERROR = new ForecastError(true, 0.2, 0.6);
    private static final ForecastError OUTER_LEVEL_ERROR = new ForecastError(false, 0.03, 0.15);

    private static final Map<String, ForecastError> ABSOLUTE_ERRORS = Map.of(
            SeriesNames.WIND_DIRECTION,
            new ForecastError(false, 5, 30),
            SeriesNames.AIR_TEMPERATURE,
            new ForecastError(false, 0.5, 2));

    /**
     * The standard deviation of a series' forecast error at issue and after two days, as a share of the value or in the
     * series' own unit.
     */
    private record ForecastError(boolean isRelative, double atIssue, double afterTwoDays) {
        double sigmaAt(long leadQuarters) {
            return atIssue + (afterTwoDays - atIssue) * Math.sqrt(leadQuarters / TWO_DAYS_QUARTERS);
        }
    }

    private final Scenario scenario;
    private final Map<String, ForecastError> errors = new TreeMap<>();
    /** The series whose error {@link Scenario#inflowError} scales: the plants' loads, and the rain. */
    private final Set<String> loads = new HashSet<>();

    private final List<String> measured;
    private final int lengthQuarters;
    private long measuredUntil;

    public SimulatedWeatherService(FleetIndex fleet, MarketPolicy policy, Scenario scenario) {
        this.scenario = scenario;
        for (Asset asset : fleet.definition().assets()) {
            PlantModel model = asset.model();
            seriesBehind(model, model.conditionNames().get(0)).ifPresent(loads::add);
            Optional<String> outerLevel = seriesBehind(model, OuterLevel.NAME);
            // A plant's own schedules are known exactly.
            model.optionalSeriesNames().forEach(name -> errors.put(name, new ForecastError(false, 0, 0)));
            policy.seriesFor(fleet, asset)
                    .forEach(name -> errors.putIfAbsent(
                            name,
                            outerLevel.equals(Optional.of(name))
                                    ? OUTER_LEVEL_ERROR
                                    : ABSOLUTE_ERRORS.getOrDefault(name, RELATIVE_ERROR)));
        }
        ForecastModels models = fleet.definition().forecastModels();
        measured = scenario.perfectForesight()
                ? List.of()
                : models.inputs().stream().filter(scenario.data()::has).sorted().toList();
        if (!scenario.perfectForesight()) {
            errors.remove(SeriesNames.DAY_AHEAD);
            errors.putIfAbsent(models.windSeries(), RELATIVE_ERROR);
            for (RunoffModel runoff : models.runoff()) {
                errors.put(runoff.rainSeries(), RAIN_ERROR);
                loads.add(runoff.rainSeries());
                errors.remove(runoff.series());
            }
            models.tides().forEach(tide -> errors.remove(tide.series()));
        }
        errors.keySet().retainAll(scenario.data().columns().keySet());
        lengthQuarters = fleet.longestHorizonQuarters() + ISSUE_INTERVAL_QUARTERS;
        measuredUntil = scenario.firstQuarter() - (long) PriceModel.HISTORY_DAYS * Quarters.PER_DAY;
    }

    /**
     * Issues observations and forecasts at the start of the run and every six hours. Returns nothing at other times.
     */
    public List<SpecificRecord> issueIfDue(Instant now) {
        return Quarters.isBoundary(now)
                        && (now.equals(scenario.start()) || Quarters.of(now) % ISSUE_INTERVAL_QUARTERS == 0)
                ? issue(now, Quarters.of(now))
                : List.of();
    }

    /**
     * Issues the observations made since the last issue, and forecasts that reach a whole planning horizon beyond
     * {@code first}.
     */
    public List<SpecificRecord> issue(Instant knownAt, long first) {
        long now = Quarters.of(knownAt);
        List<SpecificRecord> records = new ArrayList<>();
        measured.forEach(name -> records.add(new Observation(
                name,
                Quarters.start(measuredUntil),
                knownAt,
                scenario.data().get(name).values(measuredUntil, now))));
        measuredUntil = now;
        errors.forEach((name, forecastError) -> records.add(forecast(
                scenario,
                name,
                forecastError,
                loads.contains(name) ? scenario.inflowError() : 1,
                knownAt,
                first,
                first + lengthQuarters)));
        return records;
    }

    /**
     * Returns a series with a relative error, such as wind speed, as it was known at {@code knownAt}: measured before
     * that time, and forecast from then until {@code end}.
     */
    public static Series seriesKnownAt(Scenario scenario, String name, Instant knownAt, long end) {
        long now = Quarters.of(knownAt);
        return Series.of(
                        now - (PriceModel.HISTORY_DAYS + 1L) * Quarters.PER_DAY,
                        now,
                        scenario.data().get(name)::at)
                .overlaidWith(Series.of(
                        now,
                        forecast(scenario, name, RELATIVE_ERROR, 1, knownAt, now, end)
                                .getValues()));
    }

    private static Optional<String> seriesBehind(PlantModel model, String conditionName) {
        return model.sourceOf(conditionName).map(SeriesSource::series);
    }

    private static Forecast forecast(
            Scenario scenario,
            String name,
            ForecastError forecastError,
            double scale,
            Instant knownAt,
            long first,
            long end) {
        long now = Quarters.of(knownAt);
        Series truth = scenario.data().get(name);
        SeededNoise noise = SeededNoise.of(scenario.seed(), name).derive(now);
        double factor = scenario.perfectForesight() ? 0 : scale;
        long from = truth.coveredUntil(now, first) == first ? now : first;
        List<Double> values = new ArrayList<>();
        List<Double> sigmas = new ArrayList<>();
        for (long quarter = from; quarter < end && truth.has(quarter); quarter++) {
            double sigma = factor * forecastError.sigmaAt(quarter - now);
            double error = sigma * noise.smooth((quarter - now) / ERROR_CORRELATION_QUARTERS);
            double value =
                    forecastError.isRelative ? truth.at(quarter) * Math.max(0, 1 + error) : truth.at(quarter) + error;
            values.add(value);
            sigmas.add(forecastError.isRelative ? sigma * Math.abs(value) : sigma);
        }
        return new Forecast(name, ForecastSource.USER, Quarters.start(from), knownAt, values, sigmas);
    }
}
