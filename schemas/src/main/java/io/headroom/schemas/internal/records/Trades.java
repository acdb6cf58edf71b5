package io.headroom.schemas.internal.records;

import io.headroom.schemas.Trade;
import java.util.List;

/** Reads one asset's share out of the trades of a position. */
public final class Trades {
    private static final double WH_PER_KW_QUARTER = 250;

    private Trades() {}

    /** The asset's share as mean power over the quarter-hour. */
    public static double boughtKw(List<Trade> trades, String assetId) {
        return boughtWh(trades, assetId) / WH_PER_KW_QUARTER;
    }

    public static long boughtWh(List<Trade> trades, String assetId) {
        long wh = 0;
        for (Trade trade : trades) {
            wh += trade.getBoughtWh().getOrDefault(assetId, 0L);
        }
        return wh;
    }
}
