package io.headroom.settings.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Links between basins, as fleet files give them. */
class LinkedBasinsTest {
    private static final BasinNetwork THREE_LAKES = TestFleets.read(TestFleets.shipped("three-lakes"))
            .definition()
            .networks()
            .get(0);

    @Property(seed = "9", tries = 200)
    void aSluicePassesWaterOnlyDownhillAndMakesNone(
            @ForAll @DoubleRange(min = -0.6, max = 0.2) double fromM,
            @ForAll @DoubleRange(min = -0.6, max = 0.2) double toM,
            @ForAll @DoubleRange(min = -2000, max = 2000) double wantedM3s) {
        double[] flowsM3s = THREE_LAKES.sluices().stream()
                .mapToDouble(sluice -> Sluice.limitToCapacity(wantedM3s, sluice.capacityM3s(fromM, toM, 0)))
                .toArray();
        assertThat(flowsM3s[0] * (fromM - toM)).isGreaterThanOrEqualTo(-0.0);
        assertThat(flowsM3s[1]).isBetween(-0.0, 200.0);
        assertThat(Arrays.stream(THREE_LAKES.receivedM3s(new double[3], flowsM3s))
                        .sum())
                .isCloseTo(0, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            polder-canal | assets.polder-a.discharges_to=kanal    | unknown asset 'kanal' | polder-a
            polder-canal | assets.polder-a.discharges_to=polder-a | to itself             | polder-a
            polder-canal | assets.canal.band={low_m: 9, high_m: 9.2, target_m: 9.1} | no pump runs | polder-a
            polder-canal | assets.polder-b.planning.horizon_hours=36 | same horizon_hours | polder-b
            three-lakes  | sluices.oranjesluizen.to=kanaal        | unknown asset         | oranjesluizen
            three-lakes  | sluices.oranjesluizen.sill_m=1         | no water can flow     | oranjesluizen
            three-lakes  | assets.canal.band={low_m: 0, high_m: 0.2, target_m: 0.1} | no water can flow from markermeer to canal | oranjesluizen
            """)
    void aLinkThatLeadsNowhereOrCannotWorkIsRefusedByName(String fleet, String change, String cause, String name) {
        assertThatThrownBy(() -> TestFleets.read(TestFleets.shipped(fleet), change))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(cause, name);
    }

    @Test
    void aRingIsRefused(@TempDir Path dir) throws IOException {
        String basin =
                "  - {id: %s, discharges_to: %s, area_ha: 9, band: {low_m: 0, high_m: 0.2}, inflow: 1, gate: {width_m: 1, height_m: 1}}\n";
        Path fleet = Files.writeString(
                dir.resolve("ring.yaml"), "assets:\n" + basin.formatted("a", "b") + basin.formatted("b", "a"));
        assertThatThrownBy(() -> TestFleets.read(fleet))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("ring.yaml", "forms a cycle");
    }
}
