package io.headroom.domain.internal.fleet;

import java.util.Locale;

/** What a fleet is run for. */
public enum Strategy {
    /** Start and stop levels; no planning. */
    LEVEL_CONTROL,
    /** The reference: least energy, whatever the price. */
    LEAST_ENERGY,
    /** Day-ahead, and intraday where there is a market. */
    SPOT,
    /** Adds aFRR and imbalance. */
    ALL_MARKETS;

    /** As the command line spells it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
