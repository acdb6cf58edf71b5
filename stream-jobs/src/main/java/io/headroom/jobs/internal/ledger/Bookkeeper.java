package io.headroom.jobs.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.Levies;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.jobs.internal.market.PriceBook;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Market;
import io.headroom.schemas.MeterData;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Stage;
import io.headroom.schemas.internal.stage.Table;
import io.headroom.schemas.internal.state.Book;
import io.headroom.schemas.internal.state.Due;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Keeps one pool's books: closes each quarter-hour as an estimate, and publishes it again when a better figure comes. */
final class Bookkeeper implements Stage.Handler {
    private static final String OPEN_FROM = "open from";
    private static final long UNSET = Long.MIN_VALUE;

    /** Corrections are taken for this long. */
    private static final int KEPT_QUARTERS = 14 * Quarters.PER_DAY;

    /** A quarter-hour waits this long for late readings. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Pool pool;
    private final List<Asset> assets;
    private final Policy policy;
    private final Memory memory;
    private final Meters meters;
    private final PriceBook dayAhead;
    private final Table<Baseline> baselines;
    private final Table<Position> positions;
    private final Table<ImbalancePrice> imbalance;
    private final Table<MeterData> official;
    private final Table<Book> books;
    private final Table<Due> due;

    Bookkeeper(Pool pool, List<Asset> assets, Policy policy, Memory memory) {
        this.pool = pool;
        this.assets = assets;
        this.policy = policy;
        this.memory = memory;
        meters = new Meters(memory);
        dayAhead = new PriceBook(Market.DAY_AHEAD, memory);
        baselines = memory.table(Baseline.class);
        positions = memory.table(Position.class);
        imbalance = memory.table(ImbalancePrice.class);
        official = memory.table(MeterData.class);
        books = memory.table(Book.class);
        due = memory.table(Due.class);
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Telemetry telemetry) {
            meters.take(telemetry, Quarters.start(memory.mark(OPEN_FROM, 0)));
        } else if (record instanceof Baseline baseline) {
            baselines.put(Table.id(Quarters.of(baseline.getTime())) + "/" + baseline.getSequence(), baseline);
        } else if (record instanceof Prices prices) {
            if (dayAhead.take(prices)) {
                books.between(
                                Quarters.of(prices.getStart()),
                                Quarters.of(prices.getStart())
                                        + prices.getEurMwh().size())
                        .forEach(book -> markDue(book.getQuarter()));
            }
        } else if (record instanceof Position position) {
            correct(positions, position, position.getStart(), "", Comparator.comparingInt(Position::getRevision), true);
        } else if (record instanceof ImbalancePrice price) {
            correct(
                    imbalance,
                    price,
                    price.getStart(),
                    "",
                    PoolStage.BY_AUTHORITY,
                    price.getStanding() == Standing.SETTLED);
        } else if (record instanceof MeterData data) {
            correct(
                    official,
                    data,
                    data.getStart(),
                    "/" + data.getAssetId(),
                    Comparator.comparing(MeterData::getKnownAt),
                    true);
        } else {
            tick(((Tick) record).getTime(), out);
        }
    }

    private <T extends SpecificRecord> void correct(
            Table<T> table, T record, Instant start, String suffix, Comparator<T> age, boolean republishes) {
        long quarter = Quarters.of(start);
        if (quarter < memory.mark(OPEN_FROM, 0) - KEPT_QUARTERS) {
            throw new BadInputException(
                    "the books for " + start + " are no longer kept, so this correction is not applied");
        }
        if (table.putIfNewer(Table.id(quarter) + suffix, record, age) && republishes && books.get(quarter) != null) {
            markDue(quarter);
        }
    }

    private void markDue(long quarter) {
        due.put(quarter, new Due(quarter));
    }

    private void tick(Instant now, Consumer<SpecificRecord> out) {
        long quarter = memory.mark(OPEN_FROM, UNSET);
        if (quarter == UNSET) {
            quarter = Quarters.of(now);
            memory.setMark(OPEN_FROM, quarter);
        }
        // After a long stop there is nothing to measure the oldest quarter-hours by.
        quarter = Math.max(quarter, Quarters.of(now) - KEPT_QUARTERS);
        reportDelivery(now, out);
        for (; canClose(Quarters.start(quarter + 1), now); quarter++) {
            var requests = new Requests(
                    baselines.between(quarter - 1, quarter + 1),
                    Quarters.start(quarter),
                    pool.reserve().fullPowerS());
            books.put(quarter, counted(Measurement.of(quarter, assets, meters, requests, positions.get(quarter))));
            markDue(quarter);
            memory.setMark(OPEN_FROM, quarter + 1);
        }
        for (Due next : due.all()) {
            publish(requireNonNull(books.get(next.getQuarter())), out);
            due.remove(Table.id(next.getQuarter()));
        }
        baselines.removeBefore(quarter - 1);
        long oldest = quarter - KEPT_QUARTERS;
        List.of(positions, imbalance, official, books).forEach(table -> table.removeBefore(oldest));
        dayAhead.forgetBefore(oldest);
    }

    /** Notes how far each asset was into its tax tiers. A later correction of the meter does not move that. */
    private Book counted(Book book) {
        Map<String, Long> beforeWh = new LinkedHashMap<>();
        for (Asset asset : assets) {
            Levies levies = asset.planning().levies();
            if (levies.isTiered()) {
                long period = levies.periodOf(book.getQuarter());
                long usedWh = memory.mark("tax period/" + asset.id(), 0) == period
                        ? memory.mark("taxed/" + asset.id(), 0)
                        : 0;
                beforeWh.put(asset.id(), usedWh);
                memory.setMark("tax period/" + asset.id(), period);
                memory.setMark(
                        "taxed/" + asset.id(), usedWh + book.getMeteredWh().getOrDefault(asset.id(), 0L));
            }
        }
        return beforeWh.isEmpty()
                ? book
                : Book.newBuilder(book).setUsedBeforeWh(beforeWh).build();
    }

    private boolean canClose(Instant end, Instant now) {
        return !now.isBefore(end)
                && (!now.isBefore(end.plus(PATIENCE)) || assets.stream().allMatch(asset -> meters.reaches(asset, end)));
    }

    private void publish(Book last, Consumer<SpecificRecord> out) {
        long quarter = last.getQuarter();
        var book = new Book(
                quarter,
                last.getRevision() + 1,
                last.getMeteredWh(),
                last.getGuessed(),
                last.getUpWh(),
                last.getDownWh(),
                last.getDeliveredWh(),
                last.getUpBidEurMwh(),
                last.getDownBidEurMwh(),
                last.getUsedBeforeWh());
        books.put(quarter, book);
        Map<String, Long> officialWh = official.between(quarter, quarter + 1).stream()
                .collect(Collectors.toMap(MeterData::getAssetId, MeterData::getUsedWh));
        new Settlement(policy, book, positions.get(quarter), dayAhead.series().at(quarter), imbalance.get(quarter))
                .entries(pool.id(), assets, officialWh)
                .forEach(out);
    }

    /** Against the baseline that the latest readings were taken under. */
    private void reportDelivery(Instant now, Consumer<SpecificRecord> out) {
        Baseline held = null;
        for (Baseline baseline : baselines.between(Quarters.of(now) - 1, Quarters.of(now) + 1)) {
            held = baseline.getTime().isBefore(now) ? baseline : held;
        }
        if (held != null && held.getSetpointKw() != 0) {
            Set<String> absent = Set.copyOf(held.getAbsent());
            double measuredKw = assets.stream()
                    .filter(asset -> !absent.contains(asset.id()))
                    .mapToDouble(meters::latestKw)
                    .sum();
            out.accept(new Delivery(
                    pool.id(), now, held.getSetpointKw(), held.getBaselineKw(), held.getBaselineKw() - measuredKw));
        }
    }
}
