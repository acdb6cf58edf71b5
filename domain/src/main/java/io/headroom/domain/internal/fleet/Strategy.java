package io.headroom.domain.internal.fleet;

import java.util.Locale;

/** What a fleet is run for. */
public enum Strategy {
    /** Every plant runs on its local control, and nothing is planned. */
    LEVEL_CONTROL,
    /** Plans use the least energy, whatever the price. This is the reference of a backtest. */
    LEAST_ENERGY,
    /** Plans follow day-ahead prices, and intraday prices where there is such a market. */
    SPOT,
    /** As {@link #SPOT}, with aFRR bids and reactions to imbalance prices. */
    ALL_MARKETS;

    /** The name as the command line spells it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
