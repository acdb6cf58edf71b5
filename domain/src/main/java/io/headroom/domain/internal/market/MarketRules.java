package io.headroom.domain.internal.market;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** The rules of one electricity market. A fleet file picks one of the built-in profiles, and may override any value. */
public record MarketRules(String profile, ZoneId zone, String areaEic, Wholesale wholesale, Balancing balancing)
        implements Serializable {

    /**
     * The rules of the day-ahead auction and of continuous intraday trading.
     *
     * @param quarterHourProductsFrom the first delivery day with 15-minute day-ahead products; earlier days have hourly
     *     products
     * @param intradaySpreadEurMwh the difference between the best bid and the best offer
     */
    public record Wholesale(
            LocalTime dayAheadCloses,
            LocalTime dayAheadPublished,
            LocalDate quarterHourProductsFrom,
            double lotMw,
            double priceFloorEurMwh,
            double priceCapEurMwh,
            int intradayClosureMinutes,
            double intradaySpreadEurMwh)
            implements Serializable {}

    /**
     * The rules of aFRR and of imbalance settlement.
     *
     * @param setpointTimeoutS a setpoint that is not repeated within this time lapses
     * @param signalDelayS the delay with which the TSO publishes the balance delta
     * @param dualPricing whether a quarter-hour that was regulated in both directions has separate shortage and surplus
     *     prices
     */
    public record Balancing(
            int closureMinutes,
            double minRampPercentMin,
            int smallBidsPerMessage,
            int smallBidBelowMw,
            double priceLimitEurMwh,
            int setpointTimeoutS,
            int signalDelayS,
            boolean dualPricing)
            implements Serializable {}

    public static final List<MarketRules> PROFILES = List.of(
            dutch("nl", wholesale(LocalDate.of(2025, 10, 1), -600, 4000), 20),
            dutch("nl-2021", wholesale(LocalDate.MAX, -500, 3000), 7),
            new MarketRules(
                    "de",
                    ZoneId.of("Europe/Berlin"),
                    "10Y1001A1001A82H",
                    wholesale(LocalDate.of(2025, 10, 1), -600, 4000),
                    new Balancing(25, 20, 999, 1, 15_000, 90, 135, false)));

    private static MarketRules dutch(String profile, Wholesale wholesale, double minRampPercentMin) {
        return new MarketRules(
                profile,
                ZoneId.of("Europe/Amsterdam"),
                "10YNL----------L",
                wholesale,
                new Balancing(30, minRampPercentMin, 3, 4, 15_000, 90, 135, true));
    }

    private static Wholesale wholesale(LocalDate quarterHourProductsFrom, double floorEurMwh, double capEurMwh) {
        return new Wholesale(
                LocalTime.NOON, LocalTime.of(13, 0), quarterHourProductsFrom, 0.1, floorEurMwh, capEurMwh, 5, 6);
    }

    public static Optional<MarketRules> named(String profile) {
        return PROFILES.stream().filter(rules -> rules.profile.equals(profile)).findFirst();
    }

    public LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, zone);
    }

    public long firstQuarterOf(LocalDate day) {
        return Quarters.firstOf(day, zone);
    }

    public Instant dayAheadClosure(LocalDate deliveryDay) {
        return deliveryDay
                .minusDays(1)
                .atTime(wholesale.dayAheadCloses)
                .atZone(zone)
                .toInstant();
    }

    public Instant dayAheadPublication(LocalDate deliveryDay) {
        return deliveryDay
                .minusDays(1)
                .atTime(wholesale.dayAheadPublished)
                .atZone(zone)
                .toInstant();
    }

    public int quartersPerProduct(LocalDate deliveryDay) {
        return deliveryDay.isBefore(wholesale.quarterHourProductsFrom) ? Quarters.PER_HOUR : 1;
    }

    /**
     * Returns the first quarter-hour whose aFRR bids may still change. At 19:12, with gate closure 30 minutes ahead,
     * that is 19:45.
     */
    public long firstOpenAfrrQuarter(Instant now) {
        return Quarters.of(now.plusSeconds(60L * balancing.closureMinutes)) + 1;
    }

    public long firstOpenIntradayQuarter(Instant now) {
        return Quarters.of(now.plusSeconds(60L * wholesale.intradayClosureMinutes)) + 1;
    }
}
