package io.headroom.domain.internal.market;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * The VAT, taxes and grid fees that are paid on top of market prices.
 *
 * @param vat the VAT rate as a fraction, which applies to all cash from the markets
 * @param tiers in order of rising consumption; the first starts at zero
 * @param countsByMonth whether consumption is counted from the start of each local month instead of each year
 */
public record Levies(double vat, List<Tier> tiers, boolean countsByMonth, ZoneId zone) implements Serializable {
    /** The tax and grid fees that apply from a cumulative consumption on, including any VAT on them. */
    public record Tier(long fromWh, double eurMwh) implements Serializable {}

    public Levies {
        tiers = List.copyOf(tiers);
    }

    public static Levies flat(double eurMwh) {
        return new Levies(0, List.of(new Tier(0, eurMwh)), false, ZoneOffset.UTC);
    }

    public boolean isTiered() {
        return tiers.size() > 1;
    }

    /**
     * Returns a number for the month or year of the quarter-hour. The count of consumption restarts when this number
     * changes.
     */
    public long periodOf(long quarter) {
        LocalDate day = Quarters.dayOf(quarter, zone);
        return 12L * day.getYear() + (countsByMonth ? day.getMonthValue() - 1 : 0);
    }

    /** Returns the marginal rate after a cumulative consumption of {@code usedWh}. */
    public double marginalTaxEurMwh(long usedWh) {
        return tiers.stream()
                .filter(tier -> tier.fromWh <= Math.max(0, usedWh))
                .reduce((lower, higher) -> higher)
                .orElseThrow()
                .eurMwh;
    }

    /**
     * Returns the tax, in {@link Money} units, on {@code energyWh} that is used after a cumulative consumption of
     * {@code beforeWh}.
     */
    public long tax(long beforeWh, long energyWh) {
        return taxUpTo(beforeWh + energyWh) - taxUpTo(beforeWh);
    }

    /** Returns the VAT on an amount in {@link Money} units, with the same sign. */
    public long vatOn(long cash) {
        return Math.round(vat * cash);
    }

    private long taxUpTo(long usedWh) {
        long units = Money.units(usedWh, tiers.get(0).eurMwh);
        for (int i = 1; i < tiers.size(); i++) {
            long aboveWh = Math.max(0, usedWh - tiers.get(i).fromWh);
            units += Money.units(aboveWh, tiers.get(i).eurMwh) - Money.units(aboveWh, tiers.get(i - 1).eurMwh);
        }
        return units;
    }
}
