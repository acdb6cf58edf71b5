package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Market;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Follows each reason for a trigger from the detector through the planner to the commands. */
@ParameterizedClass
@EnumSource(Mode.class)
class DetectionTest {

    private static final String ASSET = "s01";

    private final PipelineRig rig;

    DetectionTest(Mode mode) {
        rig = PipelineRig.replayed(mode);
        rig.advanceTo(0);
    }

    @Test
    void aQuietMinuteRaisesNothingAndAQuarterHourRenewsOnlyTheLadder() {
        assertThat(rig.advanceTo(1)).isEmpty();
        List<SpecificRecord> sent = rig.advanceTo(15);
        assertThat(reasons(sent)).containsExactly(TriggerReason.GATE_CLOSURE);
        assertThat(TestRecords.ofType(sent, Ladder.class)).hasSize(12);
        assertThat(TestRecords.ofType(sent, Plan.class)).isEmpty();
    }

    @Test
    void allChangesSinceTheLastTickMakeOneTrigger() {
        rig.send(
                rig.runoffForecast(0.1),
                new Prices(
                        Market.DAY_AHEAD,
                        PipelineRig.START,
                        PipelineRig.START.plusSeconds(1),
                        Collections.nCopies(192, 60.0)));
        List<SpecificRecord> sent = rig.advanceTo(1);
        assertThat(reasons(sent)).containsExactly(TriggerReason.NEW_PRICES, TriggerReason.NEW_FORECAST);
        assertThat(TestRecords.ofType(sent, Plan.class))
                .hasSize(12)
                .allSatisfy(plan ->
                        assertThat(plan.getSteps().get(0).getPriceEurMwh()).isEqualTo(60));
    }

    @Test
    void aLevelOffItsPlanIsPlannedAgainFromWhereItIs() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.03));
        List<SpecificRecord> sent = rig.advanceTo(5);
        assertThat(reasons(sent)).containsExactly(TriggerReason.LEVEL_OFF_PLAN);
        assertThat(TestRecords.ofType(sent, Plan.class))
                .singleElement()
                .extracting(Plan::getStartLevelM)
                .isEqualTo(0.03);
    }

    @Test
    void aStrongDownwardPriceStartsPumps() {
        rig.send(balance(3, 400, -300));
        assertThat(reasons(rig.advanceTo(6))).containsExactly(TriggerReason.IMBALANCE_PRICE);
        assertThat(rig.commandedKw()).isGreaterThan(1_000);
    }

    @Test
    void aPriceThatIsLikelyToTurnDualTriggersNothing() {
        rig.send(balance(0, 2, -45));
        assertThat(TestRecords.ofType(rig.advanceTo(4), Trigger.class)).isEmpty();
    }

    @Test
    void theEndOfAnActivationPlansTheRebound() {
        rig.advanceToFirstBid().sendSetpoint(1, -1_000);
        rig.advanceTo(46);
        rig.sendSetpoint(1, 0);
        rig.advanceTo(60);
        rig.advanceTo(61);
        assertThat(TestRecords.ofType(rig.advanceTo(62), Trigger.class))
                .isNotEmpty()
                .allSatisfy(trigger -> assertThat(trigger.getReasons()).containsExactly(TriggerReason.ACTIVATION));
    }

    @ParameterizedTest
    @CsvSource({",has no level", "NaN,has no level", "9999,not plausible", "0.3,jumped"})
    void aBadLevelTakesTheAssetOutUntilAGoodOneComes(Double levelM, String cause) {
        rig.tamper(ASSET, reading -> reading.setLevelM(levelM));
        assertThat(TestRecords.ofType(rig.advanceTo(1), Ladder.class))
                .singleElement()
                .satisfies(ladder -> assertThat(ladder.getSteps()).isEmpty());
        assertThat(TestRecords.ofType(rig.advanceTo(15), Command.class))
                .extracting(Command::getAssetId)
                .hasSize(11)
                .doesNotContain(ASSET);
        assertThat(rig.alarms(AlarmKind.BAD_READING))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage()).contains(cause));
        rig.tamper(ASSET, reading -> reading);
        assertThat(TestRecords.ofType(rig.advanceTo(16), Command.class))
                .extracting(Command::getAssetId)
                .containsExactly(ASSET);
    }

    @Test
    void anAssetThatLeavesThePoolIsHandedBackAtOnce() {
        rig.tamper(ASSET, reading -> reading.setManual(true));
        assertThat(TestRecords.ofType(rig.advanceTo(1), Command.class))
                .singleElement()
                .matches(Command::getRelease);
    }

    @Test
    void aReadingFromTheFutureHidesNoTrueOne() {
        rig.tamper(ASSET, reading -> reading.setTime(PipelineRig.START.plus(Duration.ofDays(9_000))));
        rig.advanceTo(1);
        assertThat(rig.alarms(AlarmKind.BAD_READING)).hasSize(1);
        rig.tamper(ASSET, reading -> reading.setLevelM(0.09));
        rig.advanceTo(2);
        assertThat(rig.commands().get(ASSET).getPowerKw()).isPositive();
    }

    @Test
    void aFailedSeaGaugeDoesNotStopThePumps() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.095).setOuterLevelM(99.99));
        rig.advanceTo(15);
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
                PipelineRig.START.plusSeconds(900),
                PipelineRig.START.plusSeconds(300),
                Collections.nCopies(192, 1.0),
                List.of()));
        rig.advanceTo(5);
        rig.advanceTo(15);
        assertThat(rig.commandedKw()).isGreaterThan(2_000);
    }

    @Test
    void aSilentAssetLeavesThePool() {
        rig.tamper(ASSET, reading -> null);
        rig.advanceTo(15);
        assertThat(TestRecords.ofType(rig.advanceTo(21), Baseline.class))
                .singleElement()
                .extracting(Baseline::getAbsent)
                .isEqualTo(List.of(ASSET));
        assertThat(rig.alarms(AlarmKind.STALE_READING))
                .extracting(Alarm::getSubject)
                .containsExactly(ASSET);
    }

    private static BalanceDelta balance(int minute, double downMw, double eurMwh) {
        return new BalanceDelta(
                PipelineRig.START.plusSeconds(60L * minute),
                PipelineRig.START.plusSeconds(60L * minute + 180),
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
