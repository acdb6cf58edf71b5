package io.headroom.schemas.internal.records;

import io.headroom.schemas.LedgerEntry;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Sums and revisions of ledger entries. */
public final class LedgerEntries {
    /** The cash amounts of an entry, by the name of the market or charge that they come from. */
    public static final Map<String, Function<LedgerEntry, BigDecimal>> MARKETS = markets();

    private LedgerEntries() {}

    public static BigDecimal totalEur(LedgerEntry entry) {
        return MARKETS.values().stream().map(cash -> cash.apply(entry)).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** A market's name, spelt as a key in JSON or CSV. */
    public static String keyOf(String market) {
        return market.toLowerCase(Locale.ROOT).replace('-', '_');
    }

    /** Of two entries for the same asset and quarter-hour, the one with the higher revision. */
    public static LedgerEntry latestRevision(LedgerEntry one, LedgerEntry other) {
        return other.getRevision() > one.getRevision() ? other : one;
    }

    private static Map<String, Function<LedgerEntry, BigDecimal>> markets() {
        Map<String, Function<LedgerEntry, BigDecimal>> markets = new LinkedHashMap<>();
        markets.put("day-ahead", LedgerEntry::getDayAheadEur);
        markets.put("intraday", LedgerEntry::getIntradayEur);
        markets.put("aFRR", LedgerEntry::getAfrrEur);
        markets.put("imbalance", LedgerEntry::getImbalanceEur);
        markets.put("surcharge", LedgerEntry::getSurchargeEur);
        return Collections.unmodifiableMap(markets);
    }
}
