package io.headroom.worker.internal.trading;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.market.Money;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Backing;
import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.worker.internal.pool.LaddersAndBids;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Bids aFRR for the first quarter-hour that is open, and revises the bid whenever the ladders change until gate
 * closure. Closed quarter-hours are never changed, since the TSO would reject the whole message.
 */
final class AfrrBidder {
    private static final int[] DIRECTIONS = {-1, 1};

    /**
     * The limits that back a bid allow this share of the planned power either way, because that power varies: a pump's
     * power follows its head.
     */
    private static final double POWER_TOLERANCE_SHARE = 0.08;

    /** A smaller change of price is not worth a new message. */
    private static final double REPRICE_EUR_MWH = 10;

    /** A message that is sent this close to gate closure might arrive after it, and be rejected whole. */
    private static final Duration TRANSIT_TIME = Duration.ofSeconds(30);

    private final MarketRules market;
    private final Pool pool;
    private final LaddersAndBids laddersAndBids;
    private final BidSizes sizes;
    private final StateTable<Backing> backings;

    /** Set from the arrival of a new ladder until the bid has been revised for it. */
    private final StateFlag laddersChanged;

    /** Set while the ladders no longer back a bid that has closed. */
    private final StateFlag closedBidAtRisk;

    AfrrBidder(MarketRules market, Pool pool, LaddersAndBids laddersAndBids, KeyedState state) {
        this.market = market;
        this.pool = pool;
        this.laddersAndBids = laddersAndBids;
        sizes = new BidSizes(market.balancing(), pool, laddersAndBids.members(), state);
        backings = state.table(Backing.class);
        laddersChanged = state.flag("ladders changed");
        closedBidAtRisk = state.flag("at risk");
    }

    void markLaddersChanged() {
        laddersChanged.set();
    }

    void bidIfDue(Instant now, Consumer<SpecificRecord> out) {
        if (!laddersChanged.isSet()
                || market.firstOpenAfrrQuarter(now.plus(TRANSIT_TIME)) != market.firstOpenAfrrQuarter(now)) {
            return;
        }
        laddersChanged.clear();
        long quarter = market.firstOpenAfrrQuarter(now);
        List<Integer> sizesMw = sizes.fixFor(Quarters.dayOf(quarter, market.zone()));
        // A shift must hold from now on, since the closed quarter-hours before this one may all be activated too.
        double holdS = (quarter + 1 - Quarters.of(now)) * (double) Quarters.SECONDS;
        Map<Integer, Double> pricesByIndex = new TreeMap<>();
        Map<Integer, Set<Asset>> backers = new HashMap<>();
        for (int direction : DIRECTIONS) {
            var capacity = new FirmCapacity(laddersAndBids, quarter, direction, pool.reserve(), holdS, true);
            double kw = 0;
            for (int index : BidSizes.pick(sizesMw, direction, capacity.firmKw())) {
                kw += 1000.0 * Math.abs(sizesMw.get(index));
                double askEurMwh = capacity.marginalEurMwh(kw) + pool.reserve().marginEurMwh();
                pricesByIndex.put(
                        index,
                        Money.roundToTick(
                                direction * Math.min(market.balancing().priceLimitEurMwh(), askEurMwh)));
            }
            backers.put(direction, capacity.backers(kw));
        }
        if (differsFromLastBid(quarter, pricesByIndex)) {
            BidMessage message = message(quarter, sizesMw, pricesByIndex, now);
            laddersAndBids.update(message);
            out.accept(message);
        }
        publishBacking(quarter, requireNonNull(backers.get(1)), requireNonNull(backers.get(-1)), out);
        alarmIfClosedBidAtRisk(now, quarter, out);
    }

    private boolean differsFromLastBid(long quarter, Map<Integer, Double> pricesByIndex) {
        Map<String, Double> offered = laddersAndBids.offers(quarter).stream()
                .collect(Collectors.toMap(AfrrOffer::reference, AfrrOffer::eurMwh));
        return offered.size() != pricesByIndex.size()
                || pricesByIndex.entrySet().stream()
                        .anyMatch(bid -> !(Math.abs(offered.getOrDefault(reference(quarter, bid.getKey()), Double.NaN)
                                        - bid.getValue())
                                < REPRICE_EUR_MWH));
    }

    private BidMessage message(long quarter, List<Integer> sizesMw, Map<Integer, Double> pricesByIndex, Instant now) {
        BidMessage last = laddersAndBids.messageFor(quarter);
        Instant start = Quarters.start(quarter);
        List<Bid> bids = new ArrayList<>();
        for (int index = 0; index < sizesMw.size(); index++) {
            String reference = reference(quarter, index);
            List<BidLine> lines = (last == null ? Stream.<Bid>empty() : last.getBids().stream())
                    .filter(bid -> bid.getReference().equals(reference))
                    .flatMap(bid -> bid.getLines().stream())
                    .filter(line -> line.getStart().isBefore(start))
                    .collect(Collectors.toCollection(ArrayList::new));
            if (pricesByIndex.containsKey(index)) {
                lines.add(new BidLine(start, pricesByIndex.get(index)));
            }
            if (!lines.isEmpty()) {
                bids.add(new Bid(reference, sizesMw.get(index), pool.reserve().rampPercentMin(), lines));
            }
        }
        return new BidMessage(pool.id(), market.dayOf(start), last == null ? 1 : last.getRevision() + 1, now, bids);
    }

    private String reference(long quarter, int index) {
        return pool.id() + "-" + Quarters.dayOf(quarter, market.zone()) + "-" + (index + 1);
    }

    /**
     * Publishes the power limits within which the planner must keep each backer, so that the bid capacity stays free.
     */
    private void publishBacking(long quarter, Set<Asset> upward, Set<Asset> downward, Consumer<SpecificRecord> out) {
        Map<String, Double> minKw = new TreeMap<>();
        Map<String, Double> leadMinKw = new TreeMap<>();
        Map<String, Double> maxKw = new TreeMap<>();
        for (Asset asset : laddersAndBids.members()) {
            LadderStep step = laddersAndBids.step(asset, quarter);
            // Any start or stop would lock the actuators of a plant that is slow to switch, so its plan is limited both
            // ways.
            boolean isHeld = asset.model().isSlowToSwitch() && (upward.contains(asset) || downward.contains(asset));
            if (step != null && (isHeld || downward.contains(asset))) {
                maxKw.put(asset.id(), (1 + POWER_TOLERANCE_SHARE) * step.getSteadyKw());
            }
            if (step != null && (isHeld || upward.contains(asset))) {
                minKw.put(asset.id(), (1 - POWER_TOLERANCE_SHARE) * step.getMeanKw());
            }
        }
        for (Asset asset : upward) {

            leadMinKw.put(
                    asset.id(),
                    (1 - POWER_TOLERANCE_SHARE)
                            * LongStream.rangeClosed(quarter - asset.model().longestMinRunQuarters(), quarter)
                                    .mapToObj(earlier -> laddersAndBids.step(asset, earlier))
                                    .filter(Objects::nonNull)
                                    .mapToDouble(LadderStep::getMeanKw)
                                    .min()
                                    .orElseThrow());
        }

        Backing last = backings.get(quarter);
        boolean backersChanged = last == null
                ? minKw.size() + maxKw.size() > 0
                : !last.getMinKw().keySet().equals(minKw.keySet())
                        || !last.getMaxKw().keySet().equals(maxKw.keySet());
        if (backersChanged) {
            var backing = new Backing(
                    pool.id(),
                    Quarters.start(quarter),
                    last == null ? 1 : last.getRevision() + 1,
                    minKw,
                    leadMinKw,
                    maxKw);
            backings.removeBefore(quarter);
            backings.put(quarter, backing);
            out.accept(backing);
        }
    }

    private void alarmIfClosedBidAtRisk(Instant now, long firstOpen, Consumer<SpecificRecord> out) {
        String risk = null;
        for (long quarter = firstOpen - 1; quarter >= Quarters.of(now); quarter--) {
            List<AfrrOffer> offers = laddersAndBids.offers(quarter);
            for (int direction : DIRECTIONS) {
                double bidKw = AfrrOffer.totalKw(offers, direction);
                double firmKw = bidKw == 0
                        ? 0
                        : new FirmCapacity(laddersAndBids, quarter, direction, pool.reserve(), 1, false).firmKw();
                if (firmKw < (1 - POWER_TOLERANCE_SHARE) * bidKw) {
                    risk = "the closed bid of %.0f kW for %s is backed by only %.0f kW"
                            .formatted(direction * bidKw, Quarters.start(quarter), firmKw);
                }
            }
        }
        if (closedBidAtRisk.updateAndDetectRise(risk != null)) {
            out.accept(Alarms.of(AlarmKind.BID_AT_RISK, pool.id(), now, requireNonNull(risk)));
        }
    }
}
