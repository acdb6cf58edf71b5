package io.headroom.jobs.internal.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Tick;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks when the forecaster renews its forecasts. */
@ParameterizedClass
@EnumSource(Mode.class)
class ForecastStageTest {
    private static final Instant START = PoolRig.START;
    private static final Instant PRICES_END = START.plus(Duration.ofDays(1));
    private static final Prices PRICES = new Prices(
            Market.DAY_AHEAD,
            PRICES_END.minus(Duration.ofDays(8)),
            START,
            Collections.nCopies(8 * Quarters.PER_DAY, 50.0));

    private final StageTestDriver driver;

    ForecastStageTest(Mode mode) {
        driver = new StageTestDriver(
                mode, List.of(new ForecastStage(TestFleets.read(TestFleets.smallPool()), PoolRig.ALL_MARKETS)));
    }

    @Test
    void newPricesAreForecastOnTheNextTickFromWhereTheyEnd() {
        assertThat(driver.send(PRICES)).isEmpty();
        assertThat(driver.storedRows("forecaster", Stage.MARKET_KEY)).containsKey("Mark/new prices");

        assertThat(priceForecastsAt(0)).singleElement().satisfies(forecast -> {
            assertThat(forecast.getSource()).isEqualTo(ForecastSource.MODEL);
            assertThat(forecast.getStart()).isEqualTo(PRICES_END);
            assertThat(forecast.getValues())
                    .isNotEmpty()
                    .allSatisfy(price -> assertThat(price).isCloseTo(50, within(1.0)));
        });
        assertThat(driver.storedRows("forecaster", Stage.MARKET_KEY))
                .containsKeys("Mark/period", "Mark/issued")
                .doesNotContainKey("Mark/new prices");
    }

    @Test
    void withoutNewsAForecastIsRenewedEverySixHours() {
        driver.send(PRICES);
        priceForecastsAt(0);
        driver.send(PRICES);

        assertThat(priceForecastsAt(359)).isEmpty();
        assertThat(priceForecastsAt(360)).hasSize(1);
    }

    @Test
    void ofTwoForecastsAtOneInstantTheSecondIsKnownLater() {
        driver.send(PRICES);
        Forecast first = priceForecastsAt(0).get(0);
        driver.send(Prices.newBuilder(PRICES).setKnownAt(START.plusMillis(1)).build());

        assertThat(priceForecastsAt(0).get(0).getKnownAt()).isAfter(first.getKnownAt());
    }

    private List<Forecast> priceForecastsAt(int minute) {
        List<SpecificRecord> sent =
                driver.send(new Tick(Stage.MARKET_KEY, START.plusSeconds(60L * minute), Phase.FORECAST, 0L, true));
        assertThat(sent).allMatch(Forecast.class::isInstance);
        return TestRecords.ofType(sent, Forecast.class).stream()
                .filter(forecast -> forecast.getSeries().equals(SeriesNames.DAY_AHEAD))
                .toList();
    }
}
