package io.headroom.domain.internal.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.time.Quarters;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class MarketArithmeticTest {
    private static final MarketRules NL = MarketRules.named("nl").orElseThrow();

    @Property(seed = "1")
    void sharesAddUpAndEachIsWithinOneUnitOfItsExactValue(
            @ForAll @LongRange(min = -10_000_000, max = 10_000_000) long total,
            @ForAll @Size(min = 1, max = 40) List<@DoubleRange(min = 0.01, max = 1e4) Double> weights) {
        double sum = weights.stream().mapToDouble(weight -> weight).sum();
        long[] shares = Apportionment.inProportion(
                total, weights.stream().mapToDouble(weight -> weight).toArray());
        assertThat(Arrays.stream(shares).sum()).isEqualTo(total);
        IntStream.range(0, shares.length)
                .forEach(i -> assertThat((double) shares[i]).isCloseTo(total * weights.get(i) / sum, within(1.0)));
    }

    @Property(seed = "2")
    void requestsOfEitherSignAddUpToTheTotal(
            @ForAll @LongRange(min = -100_000, max = 100_000) long total,
            @ForAll @Size(min = 1, max = 40) List<@DoubleRange(min = -1e4, max = 1e4) Double> requests) {
        assertThat(Arrays.stream(Apportionment.fromRequests(
                                total,
                                requests.stream()
                                        .mapToDouble(request -> request)
                                        .toArray()))
                        .sum())
                .isEqualTo(total);
    }

    @Property(seed = "3")
    void cashIsExact(
            @ForAll @LongRange(min = -1_000_000_000, max = 1_000_000_000) long wh,
            @ForAll @LongRange(min = -10_000_000, max = 10_000_000) long cents) {
        assertThat(Money.eur(Money.units(wh, cents / 100.0)))
                .isEqualByComparingTo(BigDecimal.valueOf(wh, 6).multiply(BigDecimal.valueOf(cents, 2)));
    }

    @Test
    void gatesCloseWhenTheRulesSay() {
        assertThat(Quarters.start(NL.firstOpenAfrrQuarter(Instant.parse("2024-01-10T19:12:00Z"))))
                .isEqualTo("2024-01-10T19:45:00Z");
        assertThat(Quarters.start(NL.firstOpenAfrrQuarter(Instant.parse("2024-01-10T19:15:00Z"))))
                .isEqualTo("2024-01-10T20:00:00Z");
        assertThat(NL.dayAheadClosure(LocalDate.of(2024, 4, 1))).isEqualTo("2024-03-31T10:00:00Z");
    }

    @Test
    void dualPricingNeedsADeltaThatTurnsAndAMarketThatAllowsIt() {
        List<ImbalanceRule.Sample> rising = List.of(sample(-40), sample(-10), sample(90));
        List<ImbalanceRule.Sample> turning = List.of(sample(-40), sample(10), sample(-20));
        assertThat(ImbalanceRule.apply(rising, true).surplusEurMwh()).isEqualTo(200);
        assertThat(ImbalanceRule.apply(turning, true).state()).isEqualTo(2);
        assertThat(ImbalanceRule.apply(turning, false).shortageEurMwh()).isEqualTo(10);
    }

    private static ImbalanceRule.Sample sample(double mw) {
        return new ImbalanceRule.Sample(
                Math.max(0, mw), Math.max(0, -mw), mw > 0 ? 200 : Double.NaN, mw < 0 ? 10 : Double.NaN, 60);
    }
}
