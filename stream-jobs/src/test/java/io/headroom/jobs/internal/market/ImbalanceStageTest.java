package io.headroom.jobs.internal.market;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks how samples of the balance delta become estimated imbalance prices. */
@ParameterizedClass
@EnumSource(Mode.class)
class ImbalanceStageTest {
    private static final Instant START = PoolRig.START;

    private final StageTestDriver driver;

    ImbalanceStageTest(Mode mode) {
        driver = new StageTestDriver(
                mode,
                List.of(new ImbalanceStage(
                        TestFleets.read(TestFleets.smallPool()).market())));
    }

    @Test
    void theHighestUpwardPriceOfTheQuarterHourCountsInAnyOrder() {
        assertThat(shortagePrices(upward(2, 180, 120), upward(0, 190, 300), upward(1, 200, 90)))
                .containsExactly(120.0, 300.0, 300.0);
    }

    @Test
    void aRepeatedSampleIsDroppedAndACorrectedOneReplacesIt() {
        assertThat(shortagePrices(upward(0, 180, 300), upward(0, 180, 300), upward(0, 240, 120)))
                .containsExactly(300.0, 120.0);
    }

    @Test
    void samplesAreGoneAnHourAfterTheirQuarterHour() {
        driver.send(upward(0, 180, 300), upward(74, 4_620, 120));
        assertThat(driver.storedRows("imbalance", Stage.MARKET_KEY)).hasSize(2);

        driver.send(upward(75, 4_680, 120));
        assertThat(driver.storedRows("imbalance", Stage.MARKET_KEY).keySet())
                .hasSize(2)
                .noneMatch(name -> name.endsWith("/" + START.toEpochMilli()));
    }

    private List<Double> shortagePrices(BalanceDelta... samples) {
        return driver.send(samples).stream()
                .map(price -> ((ImbalancePrice) price).getShortageEurMwh())
                .toList();
    }

    private static BalanceDelta upward(int minute, int knownAfterS, double eurMwh) {
        return new BalanceDelta(
                START.plusSeconds(60L * minute), START.plusSeconds(knownAfterS), 50.0, 0.0, eurMwh, null, 50.0);
    }
}
