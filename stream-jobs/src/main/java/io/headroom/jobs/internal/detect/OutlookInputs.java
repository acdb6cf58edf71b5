package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.jobs.internal.market.PublishedPrices;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.TriggerReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The prices, forecasts and positions from which a pool's outlooks are built. A version number rises with every change,
 * so the detector can tell what has changed since an asset's last outlook.
 */
final class OutlookInputs {

    private static final List<TriggerReason> CHANGE_REASONS = List.of(
            TriggerReason.NEW_PRICES, TriggerReason.NEW_FORECAST, TriggerReason.NEW_POSITION, TriggerReason.NEW_FLEET);

    /** Past positions are kept this long, because they are needed again if the clock has run ahead and is set back. */
    private static final int KEPT_QUARTERS = 3 * Quarters.PER_HOUR;

    final PublishedPrices dayAhead;
    final PublishedPrices intraday;
    final StateTable<Position> positions;

    private final KeyedState state;

    /** Rises by one with every change of the inputs. */
    private final StateValue<Long> version;

    private final StateTable<Forecast> forecasts;
    private final Set<String> neededSeries;
    private @Nullable SeriesSet expected;
    private @Nullable SeriesSet sigmas;

    /** @param neededSeries the names of the series that the pool's plans depend on; all others are ignored */
    OutlookInputs(KeyedState state, Set<String> neededSeries) {
        this.state = state;
        this.neededSeries = neededSeries;
        dayAhead = new PublishedPrices(Market.DAY_AHEAD, state);
        intraday = new PublishedPrices(Market.INTRADAY, state);
        version = state.number("version", 0);
        forecasts = state.table(Forecast.class);
        positions = state.table(Position.class);
    }

    void update(Prices prices) {
        if (neededSeries.contains(SeriesNames.DAY_AHEAD) && (dayAhead.update(prices) || intraday.update(prices))) {
            markChanged(TriggerReason.NEW_PRICES);
        }
    }

    void update(Forecast forecast) {
        if (neededSeries.contains(forecast.getSeries())
                && forecasts.putIfNewer(
                        forecast.getSeries() + "/" + forecast.getSource(),
                        forecast,
                        Comparator.comparing(Forecast::getKnownAt).thenComparing(Forecast::getStart))) {
            markChanged(TriggerReason.NEW_FORECAST);
        }
    }

    /**
     * Stores a position, unless a later revision is already held.
     *
     * @param nearUntil a position before this quarter-hour counts as no change, because it reaches the planner among a
     *     trigger's near terms and needs no new backward pass
     */
    void update(Position position, long nearUntil) {
        long quarter = Quarters.of(position.getStart());
        if (positions.putIfNewer(StateTable.id(quarter), position, Comparator.comparingInt(Position::getRevision))
                && quarter >= nearUntil) {
            markChanged(TriggerReason.NEW_POSITION);
        }
    }

    void forgetBefore(long quarter) {
        dayAhead.forgetBefore(quarter - Quarters.PER_DAY);
        positions.removeBefore(quarter - KEPT_QUARTERS);
    }

    long version() {
        return version.get();
    }

    List<TriggerReason> changesSince(long earlierVersion) {
        return CHANGE_REASONS.stream()
                .filter(reason -> lastChangedAt(reason).get() > earlierVersion)
                .toList();
    }

    /** Returns the best value of every series: a published price, or else a user's forecast, or else the model's. */
    SeriesSet expected() {
        if (expected == null) {
            expected = merged(Forecast::getValues, dayAhead.series());
        }
        return expected;
    }

    /** Returns the standard deviations of {@link #expected}: zero where a value is published or came without one. */
    SeriesSet sigmas() {
        if (sigmas == null) {
            Series published = dayAhead.series();
            // Multiplying a value by zero keeps a gap as NaN, so the deviations have the same gaps as the values.
            sigmas = merged(
                    forecast -> IntStream.range(0, forecast.getValues().size())
                            .mapToObj(i -> 0 * forecast.getValues().get(i)
                                    + (i < forecast.getSigmas().size()
                                            ? forecast.getSigmas().get(i)
                                            : 0))
                            .toList(),
                    Series.of(published.firstQuarter(), published.endQuarter(), quarter -> 0 * published.at(quarter)));
        }
        return sigmas;
    }

    private SeriesSet merged(Function<Forecast, List<Double>> column, Series publishedPrices) {
        Map<String, Series> columns = new HashMap<>();
        for (String name : neededSeries) {
            List<Series> layers = new ArrayList<>();
            for (ForecastSource source : List.of(ForecastSource.MODEL, ForecastSource.USER)) {
                Forecast forecast = forecasts.get(name + "/" + source);
                if (forecast != null) {
                    layers.add(Series.of(Quarters.of(forecast.getStart()), column.apply(forecast)));
                }
            }
            if (name.equals(SeriesNames.DAY_AHEAD)) {
                layers.add(publishedPrices);
            }
            columns.put(name, Series.merge(layers));
        }
        return new SeriesSet("forecasts", columns);
    }

    void markChanged(TriggerReason reason) {
        version.set(version.get() + 1);
        lastChangedAt(reason).set(version.get());
        expected = null;
        sigmas = null;
    }

    /** The version at which the inputs last changed for this reason. */
    private StateValue<Long> lastChangedAt(TriggerReason reason) {
        return state.number(reason.name(), 0);
    }
}
