package io.headroom.data.internal.export;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.market.Apportionment;
import io.headroom.domain.internal.market.Money;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.settings.internal.text.InputNames;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Writes each owner's share of the energy and cash of each local month, as CSV. Amounts are rounded so that both the
 * rows and the columns add up to the cent.
 */
public final class OwnerStatement {
    private static final List<String> MARKETS = List.copyOf(LedgerEntries.MARKETS.keySet());
    private static final long UNITS_PER_CENT = 1_000_000;

    private final FleetIndex fleet;
    private final NavigableMap<Instant, Map<String, LedgerEntry>> openEntries = new TreeMap<>();
    private final Map<YearMonth, Map<String, Account>> months = new TreeMap<>();

    /** One owner's totals for a month, in Wh and in the units of {@link Money}. */
    private static final class Account {
        private final long[] cash = new long[MARKETS.size()];
        private long usedWh;
        private long afrrWh;
        private boolean isEstimate;
    }

    public OwnerStatement(FleetIndex fleet) {
        this.fleet = fleet;
    }

    /** Adds an asset's ledger entry. The latest revision counts, in whatever order the revisions arrive. */
    public void add(LedgerEntry entry) {
        if (entry.getAssetId() != null) {
            openEntries
                    .computeIfAbsent(entry.getStart(), start -> new HashMap<>())
                    .merge(entry.getAssetId(), entry, LedgerEntries::latestRevision);
        }
    }

    /**
     * Adds the quarter-hours before this time to the monthly totals and drops their entries, to save memory. The caller
     * must not add corrections for those quarter-hours afterwards.
     */
    public void closeBefore(Instant time) {
        Map<Instant, Map<String, LedgerEntry>> closing = openEntries.headMap(time, false);
        closing.forEach((start, entries) -> {
            Map<String, Account> accounts =
                    months.computeIfAbsent(YearMonth.from(fleet.market().dayOf(start)), month -> new TreeMap<>());
            entries.forEach((assetId, entry) -> addToAccount(
                    accounts.computeIfAbsent(fleet.asset(assetId).owner(), owner -> new Account()), entry));
        });
        closing.clear();
    }

    public boolean isEmpty() {
        return openEntries.isEmpty() && months.isEmpty();
    }

    /** Writes the statement. Cash received is positive. Each month ends with a row of totals that has no owner. */
    public void write(Appendable out) {
        closeBefore(Instant.MAX);
        Stream<String> cashColumns = MARKETS.stream().map(market -> InputNames.normalise(market) + "_eur");
        var csvWriter = new CsvWriter(
                out,
                Stream.of(
                                Stream.of("month", "owner", "standing", "used_kwh", "afrr_kwh"),
                                cashColumns,
                                Stream.of("total_eur"))
                        .flatMap(part -> part)
                        .toArray(String[]::new));
        months.forEach((month, byOwner) -> {
            List<Account> accounts = List.copyOf(byOwner.values());
            long[][] centsByMarket = IntStream.range(0, MARKETS.size())
                    .mapToObj(market -> roundToCents(accounts, market))
                    .toArray(long[][]::new);
            int index = 0;
            for (var account : byOwner.entrySet()) {
                int owner = index++;
                writeRow(
                        csvWriter,
                        month,
                        account.getKey(),
                        List.of(account.getValue()),
                        Arrays.stream(centsByMarket)
                                .mapToLong(cents -> cents[owner])
                                .toArray());
            }
            writeRow(
                    csvWriter,
                    month,
                    "",
                    accounts,
                    Arrays.stream(centsByMarket)
                            .mapToLong(cents -> Arrays.stream(cents).sum())
                            .toArray());
        });
    }

    private static void addToAccount(Account account, LedgerEntry entry) {
        int market = 0;
        for (Function<LedgerEntry, BigDecimal> cash : LedgerEntries.MARKETS.values()) {
            account.cash[market++] +=
                    cash.apply(entry).movePointRight(Money.SCALE).longValueExact();
        }
        account.usedWh += entry.getMeteredWh();
        account.afrrWh += entry.getAfrrUpWh() + entry.getAfrrDownWh();
        account.isEstimate |= entry.getStanding() == Standing.ESTIMATED;
    }

    private static long[] roundToCents(List<Account> accounts, int market) {
        long total = Money.eur(accounts.stream()
                        .mapToLong(account -> account.cash[market])
                        .sum())
                .movePointRight(2)
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValueExact();
        return Apportionment.byLargestRemainder(
                total,
                accounts.stream()
                        .mapToDouble(account -> (double) account.cash[market] / UNITS_PER_CENT)
                        .toArray());
    }

    private static void writeRow(
            CsvWriter csvWriter, YearMonth month, String owner, List<Account> accounts, long[] cents) {
        List<Object> cells = new ArrayList<>(List.of(
                month,
                owner,
                accounts.stream().anyMatch(account -> account.isEstimate) ? "estimated" : "settled",
                BigDecimal.valueOf(
                        accounts.stream().mapToLong(account -> account.usedWh).sum(), 3),
                BigDecimal.valueOf(
                        accounts.stream().mapToLong(account -> account.afrrWh).sum(), 3)));
        LongStream.concat(
                        Arrays.stream(cents), LongStream.of(Arrays.stream(cents).sum()))
                .forEach(amount -> cells.add(BigDecimal.valueOf(amount, 2)));
        csvWriter.writeRow(cells.toArray());
    }
}
