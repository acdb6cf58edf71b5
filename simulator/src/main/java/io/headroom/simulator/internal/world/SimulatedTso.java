package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.forecast.ImbalanceModel;
import io.headroom.domain.internal.market.ImbalanceRule;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Standing;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.MissingValues;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the TSO. It checks and activates aFRR bids, and publishes the balance delta and the settled imbalance
 * prices with the same delays as the real TSO.
 */
public final class SimulatedTso {
    private static final LocalTime SETTLES_AT = LocalTime.of(10, 0);

    private final MarketRules market;
    private final Scenario scenario;
    private final SeriesSet data;
    private final Map<Instant, BalanceDelta> realBalanceDeltas;
    private final Map<String, BidMessage> messages = new HashMap<>();
    private final Map<String, Double> setpointsKw = new HashMap<>();
    private long nextToSettle;
    private long activations;
    private long rejectedMessages;

    public SimulatedTso(MarketRules market, Scenario scenario) {
        this.market = market;
        this.scenario = scenario;
        data = scenario.data();
        realBalanceDeltas = scenario.realBalanceDeltas().stream()
                .collect(Collectors.toMap(BalanceDelta::getTime, delta -> delta, (first, second) -> second));
        nextToSettle = scenario.firstQuarter();
    }

    /** Returns the number of activations so far. An activation is an unbroken run of non-zero setpoints. */
    public long activations() {
        return activations;
    }

    public long rejectedMessages() {
        return rejectedMessages;
    }

    /**
     * Accepts a bid message. A message that breaks a market rule is rejected as a whole, and the previous message stays
     * in force.
     */
    public void submit(BidMessage message, Instant now) {
        String key = message.getPoolId() + "/" + message.getDay();
        BidMessage last = messages.get(key);
        MarketRules.Balancing rules = market.balancing();
        Instant open = Quarters.start(market.firstOpenAfrrQuarter(now));
        boolean keepsRules = message.getBids().stream()
                                .filter(bid -> Math.abs(bid.getMw()) < rules.smallBidBelowMw())
                                .count()
                        <= rules.smallBidsPerMessage()
                && message.getBids().stream()
                        .allMatch(bid -> bid.getMw() != 0 && bid.getRampPercentMin() >= rules.minRampPercentMin())
                && closedLines(message, open).equals(last == null ? Map.of() : closedLines(last, open));
        if (keepsRules) {
            messages.put(key, message);
        } else {
            rejectedMessages++;
        }
    }

    /**
     * Returns the pool's setpoint for the minute that starts now. A zero setpoint is only sent to end an activation.
     */
    public Optional<Activation> nextSetpoint(String poolId, Instant now) {
        BidMessage message = messages.get(poolId + "/" + market.dayOf(now));
        double kw = 0;
        for (AfrrOffer afrrOffer : message == null
                ? List.<AfrrOffer>of()
                : AfrrOffer.inQuarter(message, Quarters.start(Quarters.of(now)))) {
            kw += isActive(afrrOffer, now) ? 1000.0 * afrrOffer.mw() : 0;
        }
        double lastKw = Objects.requireNonNullElse(setpointsKw.put(poolId, kw), 0.0);
        activations += kw != 0 && lastKw == 0 ? 1 : 0;
        return kw == 0 && lastKw == 0 ? Optional.empty() : Optional.of(new Activation(poolId, now, kw));
    }

    /** Returns the balance delta of the latest minute whose publication delay has passed. Call it once a minute. */
    public Optional<BalanceDelta> balanceDelta(Instant now) {
        Instant minute =
                now.minusSeconds(60L + market.balancing().signalDelayS()).truncatedTo(ChronoUnit.MINUTES);
        if (minute.isBefore(scenario.start())) {
            return Optional.empty();
        }
        BalanceDelta real = realBalanceDeltas.get(minute);
        return Optional.of(
                real == null
                        ? new SyntheticBalanceDelta(data, Quarters.of(minute), scenario.seed()).sample(minute, now)
                        : new BalanceDelta(
                                minute,
                                now,
                                real.getUpMw(),
                                real.getDownMw(),
                                real.getUpEurMwh(),
                                real.getDownEurMwh(),
                                real.getMidEurMwh()));
    }

    /** Returns the imbalance prices from before the run that had been settled at {@code knownAt}. */
    public List<Observation> history(Instant knownAt) {
        long first = scenario.firstQuarter() - (long) ImbalanceModel.HISTORY_DAYS * Quarters.PER_DAY;
        long end = settledUntil(knownAt);
        return SeriesNames.IMBALANCE.stream()
                .map(name -> new Observation(
                        name, Quarters.start(first), knownAt, data.get(name).values(first, end)))
                .toList();
    }

    /**
     * Returns the prices that were settled since the last call. A day is settled at ten o'clock the next morning, and
     * the end of the run settles all that is left.
     */
    public List<ImbalancePrice> settleUntil(Instant now) {
        long end = now.isBefore(scenario.end()) ? settledUntil(now) : scenario.endQuarter();
        List<ImbalancePrice> prices = new ArrayList<>();
        for (; nextToSettle < end; nextToSettle++) {
            ImbalanceRule.Result settled = ImbalanceRule.settled(data, nextToSettle);
            prices.add(new ImbalancePrice(
                    Quarters.start(nextToSettle),
                    now,
                    Standing.SETTLED,
                    settled.state(),
                    settled.shortageEurMwh(),
                    settled.surplusEurMwh(),
                    marginalPrice(1, nextToSettle),
                    marginalPrice(-1, nextToSettle),
                    null,
                    settled.state() == 2 ? 1.0 : 0.0));
        }
        return prices;
    }

    private long settledUntil(Instant now) {
        ZonedDateTime local = now.atZone(market.zone());
        return market.firstQuarterOf(
                local.toLocalDate().minusDays(local.toLocalTime().isBefore(SETTLES_AT) ? 1 : 0));
    }

    private boolean isActive(AfrrOffer afrrOffer, Instant now) {
        int direction = Integer.signum(afrrOffer.mw());
        BalanceDelta real = realBalanceDeltas.get(now);
        Double reachedEurMwh = real == null ? marginalPrice(direction, Quarters.of(now)) : price(real, direction);
        if (reachedEurMwh == null) {
            return false;
        }
        double insideEurMwh = direction * (reachedEurMwh - afrrOffer.eurMwh());
        return real != null
                ? insideEurMwh >= 0
                : new SyntheticBalanceDelta(data, Quarters.of(now), scenario.seed())
                        .activates(direction, insideEurMwh, (int) (now.getEpochSecond() % Quarters.SECONDS / 60));
    }

    /**
     * Returns the quarter-hour's marginal aFRR price, or null if that direction was not activated. The real balance
     * delta takes precedence over the series.
     */
    private @Nullable Double marginalPrice(int direction, long quarter) {
        if (realBalanceDeltas.containsKey(Quarters.start(quarter))) {
            return IntStream.range(0, Quarters.MINUTES)
                    .mapToObj(minute ->
                            realBalanceDeltas.get(Quarters.start(quarter).plusSeconds(60L * minute)))
                    .filter(Objects::nonNull)
                    .map(delta -> price(delta, direction))
                    .filter(Objects::nonNull)
                    .max(Comparator.comparingDouble(eurMwh -> direction * eurMwh))
                    .orElse(null);
        }
        return MissingValues.orNull(data.get(direction > 0 ? SeriesNames.AFRR_UP : SeriesNames.AFRR_DOWN)
                .at(quarter));
    }

    private static @Nullable Double price(BalanceDelta delta, int direction) {
        return direction > 0 ? delta.getUpEurMwh() : delta.getDownEurMwh();
    }

    /** Returns the bid lines whose gate has closed, which a new message must not change. */
    private static Map<String, List<BidLine>> closedLines(BidMessage message, Instant open) {
        Map<String, List<BidLine>> closed = new HashMap<>();
        message.getBids()
                .forEach(bid -> closed.put(
                        bid.getReference() + "/" + bid.getMw(),
                        bid.getLines().stream()
                                .filter(line -> line.getStart().isBefore(open))
                                .toList()));
        closed.values().removeIf(List::isEmpty);
        return closed;
    }
}
