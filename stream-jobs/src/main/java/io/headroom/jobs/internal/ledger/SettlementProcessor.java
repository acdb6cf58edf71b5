package io.headroom.jobs.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.jobs.internal.market.PoolStage;
import io.headroom.jobs.internal.market.PublishedPrices;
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
import io.headroom.schemas.internal.state.Book;
import io.headroom.schemas.internal.state.Due;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/**
 * The ledger stage's handler for one pool. It closes each quarter-hour as an estimate, and publishes a new revision
 * when a better figure arrives. After a restart the topics are read in another order, so the last revision must not
 * depend on that order.
 */
final class SettlementProcessor implements Stage.Handler {

    /** Corrections are accepted for this long. */
    private static final int KEPT_QUARTERS = 14 * Quarters.PER_DAY;

    /** Late readings and baselines are always accepted for at least this long. */
    private static final int MEASURABLE_QUARTERS = Quarters.PER_HOUR;

    /**
     * While a member's readings or the dispatcher's baselines are behind, a pool keeps up to a day of readings, but no
     * more than this many quarter-hours over all of its assets.
     */
    private static final int MAX_KEPT_ASSET_QUARTERS = 20_000;

    /** A quarter-hour stays open this long after its end, for late readings. */
    private static final Duration LATE_READING_WAIT = Duration.ofMinutes(5);

    private final Pool pool;
    private final List<Asset> assets;
    private final MarketPolicy policy;
    private final StageClock clock;
    private final MeterReadings meters;
    private final MembershipHistory membership;
    private final PublishedPrices dayAhead;
    private final StateTable<Baseline> baselines;
    private final StateTable<Position> positions;
    private final StateTable<ImbalancePrice> imbalance;
    private final StateTable<MeterData> officialMeterData;
    private final StateTable<Book> books;
    private final StateTable<Due> unpublished;

    /** The first quarter-hour that has yet to be measured, or measured again. It is not set until the first tick. */
    private final StateValue<Long> firstOpenQuarter;

    /** The first quarter-hour whose readings and baselines are still kept. */
    private final StateValue<Long> firstMeasurableQuarter;

    /** The quarter-hour of the newest reading of any member. */
    private final StateValue<Long> newestReadingQuarter;

    /** The quarter-hour of the baseline that arrived last. */
    private final StateValue<Long> newestBaselineQuarter;

    SettlementProcessor(FleetIndex fleet, Pool pool, MarketPolicy policy, KeyedState state) {
        this.pool = pool;
        assets = fleet.membersOf(pool.id());
        membership = new MembershipHistory(fleet, pool.id(), state);
        this.policy = policy;
        clock = new StageClock(state);
        firstOpenQuarter = state.number("open from", 0);
        firstMeasurableQuarter = state.number("measurable from", 0);
        newestReadingQuarter = state.number("newest reading", 0);
        newestBaselineQuarter = state.number("newest baseline", 0);
        meters = new MeterReadings(state);
        dayAhead = new PublishedPrices(Market.DAY_AHEAD, state);
        baselines = state.table(Baseline.class);
        positions = state.table(Position.class).keepEncoded();
        imbalance = state.table(ImbalancePrice.class);
        officialMeterData = state.table(MeterData.class).keepEncoded();
        books = state.table(Book.class).keepEncoded();
        unpublished = state.table(Due.class);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        if (record instanceof Telemetry telemetry) {
            meters.add(telemetry, Quarters.start(firstMeasurableQuarter.get())).ifPresent(this::reopen);
            // The cap keeps one reading that is dated in the future from counting as the newest for good.
            newestReadingQuarter.setIfChanged(Math.max(
                    newestReadingQuarter.get(), Math.min(firstOpenQuarter.get(), Quarters.of(telemetry.getTime()))));
        } else if (record instanceof Baseline baseline) {
            String id = StateTable.id(Quarters.of(baseline.getTime())) + "/" + baseline.getSequence();
            if (!Objects.equals(baseline, baselines.get(id))) {
                baselines.put(id, baseline);
                newestBaselineQuarter.setIfChanged(Quarters.of(baseline.getTime()));
                reopen(baseline.getTime());
            }
        } else if (record instanceof Prices prices) {
            if (dayAhead.update(prices)) {
                books.between(
                                Quarters.of(prices.getStart()),
                                Quarters.of(prices.getStart())
                                        + prices.getEurMwh().size())
                        .forEach(book -> markUnpublished(book.getQuarter()));
            }
        } else if (record instanceof Position position) {
            applyCorrection(
                    positions, position, position.getStart(), "", Comparator.comparingInt(Position::getRevision));
            // The position stands in for the use of an asset without readings, so the quarter-hour is measured again.
            reopen(position.getStart());
        } else if (record instanceof ImbalancePrice price) {
            applyCorrection(imbalance, price, price.getStart(), "", PoolStage.BY_PRECEDENCE);
        } else if (record instanceof MeterData data) {
            applyCorrection(
                    officialMeterData,
                    data,
                    data.getStart(),
                    "/" + data.getAssetId(),
                    Comparator.comparing(MeterData::getKnownAt));
        } else {
            var tick = (Tick) record;
            if (clock.advance(tick) == StageClock.Change.BACK) {
                for (StateValue<Long> quarter :
                        List.of(firstOpenQuarter, firstMeasurableQuarter, newestReadingQuarter)) {
                    quarter.set(Math.min(quarter.get(), Quarters.of(tick.getTime())));
                }
            }
            closeAndPublish(tick.getTime(), out);
        }
    }

    private <T extends SpecificRecord> void applyCorrection(
            StateTable<T> table, T record, Instant start, String suffix, Comparator<T> age) {
        long quarter = Quarters.of(start);
        if (quarter < firstOpenQuarter.get() - KEPT_QUARTERS) {
            throw new BadInputException(
                    "the correction for %s is not applied, because the ledger keeps only the last %d days"
                            .formatted(start, KEPT_QUARTERS / Quarters.PER_DAY));
        }
        if (table.putIfNewer(StateTable.id(quarter) + suffix, record, age) && books.contains(quarter)) {
            markUnpublished(quarter);
        }
    }

    private void reopen(Instant from) {
        long quarter = Math.max(Quarters.of(from), firstMeasurableQuarter.get());
        if (firstOpenQuarter.find().filter(open -> quarter < open).isPresent()) {
            firstOpenQuarter.set(quarter);
        }
    }

    private void markUnpublished(long quarter) {
        unpublished.put(quarter, new Due(quarter));
    }

    private void closeAndPublish(Instant now, Consumer<SpecificRecord> out) {
        if (firstOpenQuarter.find().isEmpty()) {
            firstOpenQuarter.set(Quarters.of(now));
            firstMeasurableQuarter.set(Quarters.of(now));
        }
        membership.update(Quarters.of(now));
        // After a long stop, there are no readings left to measure the oldest quarter-hours by.
        long quarter = Math.max(firstOpenQuarter.get(), Quarters.of(now) - KEPT_QUARTERS);
        reportDelivery(now, out);
        for (; canClose(Quarters.start(quarter + 1), now); quarter++) {
            measure(quarter);
            firstOpenQuarter.set(quarter + 1);
        }
        for (Due next : unpublished.values()) {
            Book book = requireNonNull(books.get(next.getQuarter()));
            if (book.getRevision() == 0 || !awaitsSamples(next.getQuarter(), now)) {
                publish(book, out);
                unpublished.remove(StateTable.id(next.getQuarter()));
            }
        }
        long oldest = quarter - KEPT_QUARTERS;
        long measurable = Math.max(oldest, measurableFrom(quarter));
        firstMeasurableQuarter.setIfChanged(measurable);
        baselines.removeBefore(measurable - 1);
        List.of(positions, imbalance, officialMeterData, books).forEach(table -> table.removeBefore(oldest));
        dayAhead.forgetBefore(oldest);
    }

    /**
     * Returns the first quarter-hour whose readings must still be kept. This follows the readings and not the clock,
     * because the clock's topic may be read far ahead of them.
     */
    private long measurableFrom(long open) {
        long newest = Math.min(open, newestReadingQuarter.get());
        int maxKeptQuarters = Math.max(
                MEASURABLE_QUARTERS, Math.min(Quarters.PER_DAY, MAX_KEPT_ASSET_QUARTERS / Math.max(1, assets.size())));
        long quarter = Math.max(firstMeasurableQuarter.get(), newest - maxKeptQuarters);
        while (quarter < newest - MEASURABLE_QUARTERS
                && quarter < newestBaselineQuarter.get()
                && allMetersReadUntil(Quarters.start(quarter + 1))) {
            quarter++;
        }
        return quarter;
    }

    private boolean allMetersReadUntil(Instant time) {
        return assets.stream().allMatch(asset -> meters.isReadUntil(asset, time));
    }

    private void measure(long quarter) {
        var activations = new ActivationProfile(
                baselines.between(quarter - 1, quarter + 1),
                Quarters.start(quarter),
                pool.reserve().fullPowerS());
        Position position = positions.get(quarter);
        Book book = QuarterMeasurement.measure(
                quarter,
                membership.assetsToSettle(quarter, position),
                meters,
                activations,
                position,
                books.get(quarter - 1));
        Book held = books.get(quarter);
        if (held == null || !book.equals(withRevision(held, 0))) {
            books.put(quarter, withRevision(book, held == null ? 0 : held.getRevision()));
            markUnpublished(quarter);
        }
    }

    /**
     * Returns whether a revision should wait for more samples of the balance delta. The last samples come minutes late
     * and each moves the estimated price, so one revision is published for all of them.
     */
    private boolean awaitsSamples(long quarter, Instant now) {
        ImbalancePrice price = imbalance.get(quarter);
        return price != null
                && price.getStanding() == Standing.ESTIMATED
                && now.isBefore(Quarters.start(quarter + 1).plus(LATE_READING_WAIT));
    }

    private static Book withRevision(Book book, int revision) {
        return new Book(
                book.getQuarter(),
                revision,
                book.getMeteredWh(),
                book.getGuessed(),
                book.getUpWh(),
                book.getDownWh(),
                book.getDeliveredWh(),
                book.getUpBidEurMwh(),
                book.getDownBidEurMwh(),
                book.getUsedBeforeWh());
    }

    private boolean canClose(Instant end, Instant now) {
        return !now.isBefore(end) && (!now.isBefore(end.plus(LATE_READING_WAIT)) || allMetersReadUntil(end));
    }

    private void publish(Book last, Consumer<SpecificRecord> out) {
        long quarter = last.getQuarter();
        Book book = withRevision(last, last.getRevision() + 1);
        books.put(quarter, book);
        Map<String, Long> officialWh = officialMeterData.between(quarter, quarter + 1).stream()
                .collect(Collectors.toMap(MeterData::getAssetId, MeterData::getUsedWh));
        new Settlement(policy, book, positions.get(quarter), dayAhead.series().at(quarter), imbalance.get(quarter))
                .entries(pool.id(), membership.assetsToSettle(quarter, positions.get(quarter)), officialWh)
                .forEach(out);
    }

    /** Publishes the aFRR power that is being delivered, against the baseline that held at the latest readings. */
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
