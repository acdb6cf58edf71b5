package io.headroom.domain.internal.market;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * What is paid on top of the markets' prices.
 *
 * @param vat a share of all cash from the markets
 * @param tiers by rising use; the first begins at zero
 * @param countsByMonth whether use counts from the start of each local month, and not of the year
 */
public record Levies(double vat, List<Tier> tiers, boolean countsByMonth, ZoneId zone) implements Serializable {
    /** Tax and grid fees from so much use on, with any VAT on them. */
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

    /** Changes when the count starts again. */
    public long periodOf(long quarter) {
        LocalDate day = Quarters.dayOf(quarter, zone);
        return 12L * day.getYear() + (countsByMonth ? day.getMonthValue() - 1 : 0);
    }

    /** On the next MWh. */
    public double taxEurMwh(long usedWh) {
        return tiers.stream()
                .filter(tier -> tier.fromWh <= Math.max(0, usedWh))
                .reduce((lower, higher) -> higher)
                .orElseThrow()
                .eurMwh;
    }

    /** In {@link Money}'s units, on energy that is used after so much. */
    public long tax(long beforeWh, long energyWh) {
        return taxUpTo(beforeWh + energyWh) - taxUpTo(beforeWh);
    }

    /** In the same units, and with the sign of the cash. */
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
