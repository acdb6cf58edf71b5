package io.headroom.domain.internal.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.ZoneOffset;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LeviesTest {
    @Property(seed = "9", tries = 300)
    void taxDoesNotDependOnHowUseIsCut(
            @ForAll @IntRange(max = 60_000_000) int firstWh, @ForAll @IntRange(max = 60_000_000) int secondWh) {
        var levies = new Levies(
                0.21,
                List.of(
                        new Levies.Tier(0, 108.8),
                        new Levies.Tier(10_000_000, 90.37),
                        new Levies.Tier(50_000_000, 39.43)),
                true,
                ZoneOffset.UTC);
        double mwh = ((long) firstWh + secondWh) / 1e6;
        double eur =
                108.8 * Math.min(10, mwh) + 90.37 * Math.max(0, Math.min(50, mwh) - 10) + 39.43 * Math.max(0, mwh - 50);
        assertThat(Money.eur(levies.tax(0, firstWh) + levies.tax(firstWh, secondWh))
                        .doubleValue())
                .isCloseTo(eur, within(1e-6));
    }
}
