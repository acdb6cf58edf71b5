package io.headroom.simulator.internal.world;

import static io.headroom.simulator.internal.world.WorldFixtures.FIRST_QUARTER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.time.SeriesSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeededNoiseTest {
    @Property(seed = "1", tries = 200)
    void aNumberDependsOnItsSeedNameAndIndexAndOnNoEarlierDraw(
            @ForAll long seed, @ForAll @IntRange(max = 1_000_000) int index) {
        SeededNoise used = SeededNoise.of(seed, "a");
        double neighbour = used.uniform(index + 1L);
        assertThat(used.uniform(index))
                .isEqualTo(SeededNoise.of(seed, "a").uniform(index))
                .isGreaterThanOrEqualTo(0)
                .isLessThan(1)
                .isNotIn(
                        neighbour,
                        SeededNoise.of(seed + 1, "a").uniform(index),
                        SeededNoise.of(seed, "b").uniform(index),
                        used.derive(1).uniform(index));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.25, 0.5})
    void theSmoothCurveIsStandardNormalAtAndBetweenItsKnots(double offset) {
        SeededNoise noise = SeededNoise.of(1, "a");
        double[] values = IntStream.range(0, 10_000)
                .mapToDouble(i -> noise.smooth(2 * i + offset))
                .toArray();
        assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(0, within(0.04));
        assertThat(Arrays.stream(values).map(value -> value * value).average().orElseThrow())
                .isCloseTo(1, within(0.05));
    }

    @Property(seed = "2", tries = 200)
    void theSmoothCurveHasNoJumpAtAKnot(@ForAll long seed, @ForAll @IntRange(min = -1000, max = 1000) int knot) {
        SeededNoise noise = SeededNoise.of(seed, "a");
        assertThat(noise.smooth(knot - 1e-9)).isCloseTo(noise.smooth(knot), within(1e-6));
    }

    @Test
    void aGeneratedQuarterHourIsTheSameInAnyPeriodThatContainsIt() {
        SeriesSet oneDay = SyntheticWetWeek.generate(3, FIRST_QUARTER, FIRST_QUARTER + 96);
        SeriesSet longer = SyntheticWetWeek.generate(3, FIRST_QUARTER - 500, FIRST_QUARTER + 500);
        assertThat(oneDay.columns())
                .isNotEmpty()
                .allSatisfy((name, series) -> assertThat(series.values(FIRST_QUARTER, FIRST_QUARTER + 96))
                        .isEqualTo(longer.get(name).values(FIRST_QUARTER, FIRST_QUARTER + 96)));
    }
}
