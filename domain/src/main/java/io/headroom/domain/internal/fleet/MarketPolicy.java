package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.time.SeriesNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The markets that the pipeline takes part in.
 *
 * @param bidsDayAhead whether pools bid in the day-ahead auction; if not, all use is charged at the day-ahead price
 * @param tradesIntraday whether there is an intraday market to send orders to
 * @param hasImbalancePrices whether the TSO's prices will come; if not, deviations settle at the day-ahead price
 */
public record MarketPolicy(Strategy strategy, boolean bidsDayAhead, boolean tradesIntraday, boolean hasImbalancePrices)
        implements Serializable {

    /** Whether pools bid aFRR and react to imbalance prices. */
    public boolean joinsBalancing() {
        return strategy == Strategy.ALL_MARKETS;
    }

    public boolean usesPrices() {
        return strategy == Strategy.SPOT || joinsBalancing();
    }

    /** The series that the asset's plans depend on. */
    public List<String> seriesFor(FleetIndex fleet, Asset asset) {
        List<String> names = new ArrayList<>(asset.model().seriesNames());
        fleet.sluicesOf(asset).forEach(sluice -> names.addAll(sluice.seriesNames()));
        if (usesPrices()) {
            names.add(SeriesNames.DAY_AHEAD);
            if (asset.planning().objective().co2() > 0) {
                names.add(SeriesNames.CO2);
            }
        }
        return names;
    }
}
