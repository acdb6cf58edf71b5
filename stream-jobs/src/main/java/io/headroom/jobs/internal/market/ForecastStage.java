package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.forecast.Estimate;
import io.headroom.domain.internal.forecast.PriceForecaster;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Stage;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** Forecasts day-ahead prices whenever new ones are published. */
public final class ForecastStage implements Stage {
    private static final long serialVersionUID = 1L;
    private static final int AHEAD_QUARTERS = 4 * Quarters.PER_DAY;
    private static final int HISTORY_QUARTERS = 14 * Quarters.PER_DAY;

    @Override
    public String name() {
        return "forecaster";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.PRICES);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return List.of(MARKET_KEY);
    }

    @Override
    public Handler open(String key, Memory memory) {
        var book = new PriceBook(Market.DAY_AHEAD, memory);
        return (record, out) -> {
            var prices = (Prices) record;
            if (book.take(prices)) {
                Series history = book.series();
                book.forgetBefore(history.endQuarter() - HISTORY_QUARTERS);
                Estimate estimate = PriceForecaster.next(history, AHEAD_QUARTERS);
                out.accept(new Forecast(
                        SeriesNames.DAY_AHEAD,
                        ForecastSource.MODEL,
                        Quarters.start(history.endQuarter()),
                        prices.getKnownAt(),
                        Arrays.stream(estimate.values()).boxed().toList(),
                        Arrays.stream(estimate.sigmas()).boxed().toList()));
            }
        };
    }
}
