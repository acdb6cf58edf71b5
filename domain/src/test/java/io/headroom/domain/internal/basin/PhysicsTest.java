package io.headroom.domain.internal.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.RunRules;
import java.time.Instant;
import java.time.MonthDay;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class PhysicsTest {
    private static final StorageCurve FLARED =
            new StorageCurve(new double[] {-1, 0, 0.5}, new double[] {1_000, 3_000, 2_500});

    @Property(seed = "1")
    void levelAndVolumeAreInverses(@ForAll @DoubleRange(min = -3, max = 3) double levelM) {
        assertThat(FLARED.levelM(FLARED.volumeM3(levelM))).isCloseTo(levelM, within(1e-9));
    }

    @Property(seed = "2")
    void theAreaIsTheSlopeOfTheVolume(@ForAll @DoubleRange(min = -3, max = 3) double levelM) {
        assertThat((FLARED.volumeM3(levelM + 1e-6) - FLARED.volumeM3(levelM - 1e-6)) / 2e-6)
                .isCloseTo(FLARED.areaM2(levelM), within(0.01));
    }

    @Property(seed = "3")
    void aStartLosesTheSameOutputHoweverItsTimeIsCut(@ForAll @DoubleRange(min = 1, max = 1_799) double cutS) {
        var rules = new RunRules(900, 0, 0, 0);
        assertThat(rules.meanOutput(0, cutS) * cutS + rules.meanOutput(cutS, 1_800 - cutS) * (1_800 - cutS))
                .isCloseTo(1_350, within(1e-6));
    }

    @Test
    void anOpenGateStaysOpenAtAFallThatWouldNotOpenIt() {
        var gate = Gate.drowned(7 * 5.9 * 4.8, 500, 0.16, 0.12);
        assertThat(gate.capacityM3s(0.16, 0, false)).isCloseTo(351.2, within(0.05));
        assertThat(gate.capacityM3s(0.14, 0, false)).isZero();
        assertThat(gate.capacityM3s(0.14, 0, true)).isPositive();
        assertThat(gate.capacityM3s(0.11, 0, true)).isZero();
        assertThat(gate.capacityM3s(2, 0, false)).isEqualTo(500);
    }

    @Test
    void aBandHoldsFromLocalMidnightAndWrapsIntoTheNewYear() {
        var summer = new Band(0, 1, 0.5);
        var winter = new Band(-1, 0, -0.5);
        var bands = new BandCalendar(
                ZoneId.of("Europe/Amsterdam"),
                new TreeMap<>(Map.of(MonthDay.of(4, 1), summer, MonthDay.of(10, 1), winter)));
        assertThat(bands.at(Instant.parse("2024-03-31T21:59:00Z"))).isEqualTo(winter);
        assertThat(bands.at(Instant.parse("2024-03-31T22:00:00Z"))).isEqualTo(summer);
        assertThat(bands.at(Instant.parse("2024-01-15T00:00:00Z"))).isEqualTo(winter);
    }
}
