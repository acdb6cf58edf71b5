package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Issues forecasts every six hours: the true series, with a seeded error that grows with lead time. The error sizes are assumed. */
public final class WeatherService {
    private static final int EVERY_QUARTERS = 6 * Quarters.PER_HOUR;
    private static final double ERROR_LASTS_QUARTERS = 12.0 * Quarters.PER_HOUR;
    private static final double TWO_DAYS_QUARTERS = 2.0 * Quarters.PER_DAY;

    /** A series' error at issue and after two days: a share of the value, or in the series' own unit. */
    private record Spread(boolean isShare, double atIssue, double afterTwoDays) {
        double at(long leadQuarters) {
            return atIssue + (afterTwoDays - atIssue) * Math.sqrt(leadQuarters / TWO_DAYS_QUARTERS);
        }
    }

    private final Scenario scenario;
    private final Map<String, Spread> spreads = new TreeMap<>();
    private final int lengthQuarters;

    public WeatherService(Roster roster, Policy policy, Scenario scenario) {
        this.scenario = scenario;
        int horizonHours = 0;
        for (Asset asset : roster.fleet().assets()) {
            horizonHours = Math.max(horizonHours, asset.planning().horizonHours());
            for (String name : policy.seriesFor(asset)) {
                if (name.equals(asset.basin().surroundings().outerLevelM().series())) {
                    spreads.put(name, new Spread(false, 0.03, 0.15));
                } else if (name.equals(SeriesNames.WIND_DIRECTION)) {
                    spreads.put(name, new Spread(false, 5, 30));
                } else if (scenario.perfectForesight() || !name.equals(SeriesNames.DAY_AHEAD)) {
                    spreads.put(name, new Spread(true, 0.03, 0.20));
                }
            }
        }
        lengthQuarters = horizonHours * Quarters.PER_HOUR + EVERY_QUARTERS;
    }

    public List<Forecast> due(Instant now) {
        return Quarters.isBoundary(now) && (now.equals(scenario.start()) || Quarters.of(now) % EVERY_QUARTERS == 0)
                ? issued(now, Quarters.of(now))
                : List.of();
    }

    /** Forecasts as they stood at {@code knownAt}, from a later quarter-hour on. */
    public List<Forecast> issued(Instant knownAt, long first) {
        List<Forecast> forecasts = new ArrayList<>();
        spreads.forEach((name, spread) -> {
            Series truth = scenario.data().get(name);
            Noise noise = Noise.of(scenario.seed(), name).and(Quarters.of(knownAt));
            List<Double> values = new ArrayList<>();
            List<Double> sigmas = new ArrayList<>();
            for (long quarter = first; quarter < first + lengthQuarters && truth.has(quarter); quarter++) {
                long lead = quarter - Quarters.of(knownAt);
                double sigma = scenario.perfectForesight() ? 0 : scenario.forecastError() * spread.at(lead);
                double error = sigma * noise.smooth(lead / ERROR_LASTS_QUARTERS);
                double value = spread.isShare ? truth.at(quarter) * Math.max(0, 1 + error) : truth.at(quarter) + error;
                values.add(value);
                sigmas.add(spread.isShare ? sigma * Math.abs(value) : sigma);
            }
            forecasts.add(new Forecast(name, ForecastSource.USER, Quarters.start(first), knownAt, values, sigmas));
        });
        return forecasts;
    }
}
