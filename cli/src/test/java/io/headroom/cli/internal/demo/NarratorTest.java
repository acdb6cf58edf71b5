package io.headroom.cli.internal.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.settings.testing.TestFleets;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarratorTest {
    @ParameterizedTest
    @CsvSource({"dike-station,level off plan (1)", "dairy-boiler,temperature off plan (1)"})
    void aTriggerNamesTheAssetsOwnGauge(String fleetName, String expected) {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped(fleetName));
        var trigger = new Trigger();
        trigger.put("assetId", fleet.definition().assets().get(0).id());
        trigger.put("reasons", List.of(TriggerReason.LEVEL_OFF_PLAN));
        trigger.put("linked", List.of());
        var text = new StringWriter();

        new Narrator(new PrintWriter(text), fleet).narrate(Instant.EPOCH, List.of(trigger));

        assertThat(text.toString()).contains(" trigger ", expected);
    }
}
