package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.headroom.backtest.testing.Rig;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectionTest {
    private static final String ASSET = "s01";

    private final Rig rig = Rig.direct();

    @BeforeEach
    void start() {
        rig.at(0);
    }

    @Test
    void aQuietMinuteRaisesNothingAndAQuarterHourRenewsOnlyTheLadder() {
        assertThat(rig.at(1)).isEmpty();
        List<SpecificRecord> sent = rig.at(15);
        assertThat(reasons(sent)).containsExactly(TriggerReason.GATE_CLOSURE);
        assertThat(TestRecords.ofType(sent, Ladder.class)).hasSize(12);
        assertThat(TestRecords.ofType(sent, Plan.class)).isEmpty();
    }

    @Test
    void newsOfOneTickMakesOneTrigger() {
        rig.send(
                rig.runoff(0.1),
                new Prices(Market.DAY_AHEAD, Rig.START, Rig.START.plusSeconds(1), Collections.nCopies(192, 60.0)));
        List<SpecificRecord> sent = rig.at(1);
        assertThat(reasons(sent)).containsExactly(TriggerReason.NEW_PRICES, TriggerReason.NEW_FORECAST);
        assertThat(TestRecords.ofType(sent, Plan.class))
                .hasSize(12)
                .allSatisfy(plan ->
                        assertThat(plan.getSteps().get(0).getPriceEurMwh()).isEqualTo(60));
    }

    @Test
    void aLevelOffItsPlanIsPlannedAgainFromWhereItIs() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.03));
        List<SpecificRecord> sent = rig.at(5);
        assertThat(reasons(sent)).containsExactly(TriggerReason.LEVEL_OFF_PLAN);
        assertThat(TestRecords.ofType(sent, Plan.class))
                .singleElement()
                .extracting(Plan::getStartLevelM)
                .isEqualTo(0.03);
    }

    @Test
    void aStrongDownwardPriceStartsPumps() {
        rig.send(balance(3, 400, -300));
        assertThat(reasons(rig.at(6))).containsExactly(TriggerReason.IMBALANCE_PRICE);
        assertThat(rig.commandedKw()).isGreaterThan(1_000);
    }

    @Test
    void aPriceThatMayWellTurnDualStartsNone() {
        rig.send(balance(0, 2, -45));
        assertThat(TestRecords.ofType(rig.at(4), Trigger.class)).isEmpty();
    }

    @Test
    void theEndOfAnActivationPlansTheRebound() {
        rig.withBid().setpoint(1, -1_000);
        rig.at(46);
        rig.setpoint(1, 0);
        rig.at(60);
        rig.at(61);
        assertThat(TestRecords.ofType(rig.at(62), Trigger.class))
                .isNotEmpty()
                .allSatisfy(trigger -> assertThat(trigger.getReasons()).containsExactly(TriggerReason.ACTIVATION));
    }

    @ParameterizedTest
    @CsvSource({",has no level", "NaN,has no level", "9999,not plausible", "0.3,jumped"})
    void aBadLevelTakesTheAssetOutUntilAGoodOneComes(Double levelM, String cause) {
        rig.tamper(ASSET, reading -> reading.setLevelM(levelM));
        assertThat(TestRecords.ofType(rig.at(1), Ladder.class))
                .singleElement()
                .satisfies(ladder -> assertThat(ladder.getSteps()).isEmpty());
        assertThat(TestRecords.ofType(rig.at(15), Command.class))
                .extracting(Command::getAssetId)
                .hasSize(11)
                .doesNotContain(ASSET);
        assertThat(rig.alarms(AlarmKind.BAD_READING))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage()).contains(cause));
        rig.tamper(ASSET, reading -> reading);
        assertThat(TestRecords.ofType(rig.at(16), Command.class))
                .extracting(Command::getAssetId)
                .containsExactly(ASSET);
    }

    @Test
    void anAssetThatLeavesThePoolIsHandedBackAtOnce() {
        rig.tamper(ASSET, reading -> reading.setManual(true));
        assertThat(TestRecords.ofType(rig.at(1), Command.class)).singleElement().matches(Command::getRelease);
    }

    @Test
    void aReadingFromTheFutureHidesNoTrueOne() {
        rig.tamper(ASSET, reading -> reading.setTime(Rig.START.plus(Duration.ofDays(9_000))));
        rig.at(1);
        assertThat(rig.alarms(AlarmKind.BAD_READING)).hasSize(1);
        rig.tamper(ASSET, reading -> reading.setLevelM(0.09));
        rig.at(2);
        assertThat(rig.commands().get(ASSET).getPowerKw()).isPositive();
    }

    @Test
    void aFailedSeaGaugeDoesNotStopThePumps() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.095).setOuterLevelM(99.99));
        rig.at(15);
        assertThat(rig.commands().get(ASSET).getPowerKw()).isPositive();
        assertThat(rig.alarms(AlarmKind.BAD_READING))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage()).contains("outer level"));
    }

    @Test
    void aForecastThatBeginsLaterIsUsedOnceItHasBegun() {
        rig.send(new Forecast(
                SeriesNames.RUNOFF,
                ForecastSource.USER,
                Rig.START.plusSeconds(900),
                Rig.START.plusSeconds(300),
                Collections.nCopies(192, 1.0),
                List.of()));
        rig.at(5);
        rig.at(15);
        assertThat(rig.commandedKw()).isGreaterThan(2_000);
    }

    @Test
    void absurdTimesAndPricesAreRefusedBeforeTheyAreStored() {
        assertThatThrownBy(() -> rig.send(
                        new Prices(Market.DAY_AHEAD, Instant.parse("2080-01-01T00:00:00Z"), Rig.START, List.of(1.0))))
                .hasMessageContaining("start is not plausible");
        assertThatThrownBy(() -> rig.send(new ImbalancePrice(
                        Rig.START, Rig.START, Standing.SETTLED, 1, Double.NaN, 1.0, null, null, null, 0.0)))
                .hasMessageContaining("shortageEurMwh");
        assertThat(TestRecords.ofType(rig.at(15), Command.class)).hasSize(12);
    }

    @Test
    void aSilentAssetLeavesThePool() {
        rig.tamper(ASSET, reading -> null);
        rig.at(15);
        assertThat(TestRecords.ofType(rig.at(21), Baseline.class))
                .singleElement()
                .extracting(Baseline::getAbsent)
                .isEqualTo(List.of(ASSET));
        assertThat(rig.alarms(AlarmKind.STALE_READING))
                .extracting(Alarm::getSubject)
                .containsExactly(ASSET);
    }

    @Test
    void anOvertakenReadingChangesNothing() {
        rig.at(2);
        rig.send(Telemetry.newBuilder()
                .setAssetId(ASSET)
                .setTime(Rig.START.plusSeconds(60))
                .setLevelM(9_999.0)
                .build());
        assertThat(rig.send(new Tick(Rig.POOL, rig.now(), Phase.DETECT, -1L, true)))
                .isEmpty();
    }

    @Test
    void aMissingForecastIsNamedAndNeverReadAsZero() {
        rig.send(new Forecast(
                SeriesNames.RUNOFF,
                ForecastSource.USER,
                Rig.START,
                Rig.START.plusSeconds(30),
                List.of(Double.NaN),
                List.of()));
        assertThat(TestRecords.ofType(rig.at(1), Trigger.class))
                .allSatisfy(trigger -> assertThat(trigger.getOutlook()).isNull());
        assertThat(rig.alarms(AlarmKind.MISSING_DATA))
                .hasSize(12)
                .allSatisfy(alarm -> assertThat(alarm.getMessage()).contains(SeriesNames.RUNOFF));
    }

    @Test
    void onlyTheNewestOfWaitingTriggersIsSolved() {
        Trigger first = TestRecords.ofType(rig.log, Trigger.class).get(0);
        Trigger[] backlog = LongStream.of(1, 2, 2, 1)
                .mapToObj(later -> Trigger.newBuilder(first)
                        .setSequence(first.getSequence() + later)
                        .build())
                .toArray(Trigger[]::new);
        assertThat(TestRecords.ofType(rig.send(backlog), Plan.class))
                .singleElement()
                .extracting(Plan::getSequence)
                .isEqualTo(first.getSequence() + 2);
    }

    private static BalanceDelta balance(int minute, double downMw, double eurMwh) {
        return new BalanceDelta(
                Rig.START.plusSeconds(60L * minute),
                Rig.START.plusSeconds(60L * minute + 180),
                0.0,
                downMw,
                null,
                eurMwh,
                50.0);
    }

    private static List<TriggerReason> reasons(List<SpecificRecord> sent) {
        return TestRecords.ofType(sent, Trigger.class).stream()
                .filter(trigger -> trigger.getAssetId().equals(ASSET))
                .flatMap(trigger -> trigger.getReasons().stream())
                .toList();
    }
}
