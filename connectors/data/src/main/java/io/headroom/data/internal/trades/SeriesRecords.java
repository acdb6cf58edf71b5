package io.headroom.data.internal.trades;

import io.headroom.domain.internal.market.ImbalanceRule;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Market;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.MissingValues;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Converts series to the records that the pipeline consumes. */
public final class SeriesRecords {
    /** The series that together make up an {@link ImbalancePrice} record. */
    public static final List<String> SETTLEMENT_SERIES = List.of(
            SeriesNames.SHORTAGE,
            SeriesNames.SURPLUS,
            SeriesNames.AFRR_UP,
            SeriesNames.AFRR_DOWN,
            SeriesNames.REGULATION_STATE);

    private SeriesRecords() {}

    /**
     * Converts every series. Market and settlement prices have records of their own. Any other series becomes an
     * observation up to {@code knownAt}, and the user's own forecast from then on.
     */
    public static List<SpecificRecord> toRecords(SeriesSet data, Instant knownAt) {
        List<SpecificRecord> records = new ArrayList<>();
        data.columns().forEach((name, series) -> {
            long first = series.firstQuarter();
            long now = Math.max(first, Math.min(series.endQuarter(), Quarters.of(knownAt)));
            if (name.equals(SeriesNames.DAY_AHEAD) || name.equals(SeriesNames.INTRADAY)) {
                records.add(new Prices(
                        name.equals(SeriesNames.DAY_AHEAD) ? Market.DAY_AHEAD : Market.INTRADAY,
                        Quarters.start(first),
                        knownAt,
                        series.values(first, series.endQuarter())));
            } else if (!SETTLEMENT_SERIES.contains(name) && !name.endsWith(SeriesNames.sigmaOf(""))) {
                if (now > first) {
                    records.add(new Observation(name, Quarters.start(first), knownAt, series.values(first, now)));
                }
                if (now < series.endQuarter()) {
                    records.add(new Forecast(
                            name,
                            ForecastSource.USER,
                            Quarters.start(now),
                            knownAt,
                            series.values(now, series.endQuarter()),
                            data.has(SeriesNames.sigmaOf(name))
                                    ? data.get(SeriesNames.sigmaOf(name)).values(now, series.endQuarter())
                                    : List.of()));
                }
            }
        });
        Series shortage = data.get(SeriesNames.SHORTAGE);
        for (long quarter = shortage.firstQuarter(); quarter < shortage.endQuarter(); quarter++) {
            if (shortage.has(quarter) && data.get(SeriesNames.SURPLUS).has(quarter)) {
                ImbalanceRule.Result settled = ImbalanceRule.settled(data, quarter);
                records.add(new ImbalancePrice(
                        Quarters.start(quarter),
                        knownAt,
                        Standing.SETTLED,
                        settled.state(),
                        settled.shortageEurMwh(),
                        settled.surplusEurMwh(),
                        MissingValues.orNull(settled.upEurMwh()),
                        MissingValues.orNull(settled.downEurMwh()),
                        null,
                        settled.state() == 2 ? 1.0 : 0.0));
            }
        }
        return records;
    }

    public static BalanceDelta withKnownAt(BalanceDelta delta, Instant time) {
        return new BalanceDelta(
                delta.getTime(),
                time,
                delta.getUpMw(),
                delta.getDownMw(),
                delta.getUpEurMwh(),
                delta.getDownEurMwh(),
                delta.getMidEurMwh());
    }
}
