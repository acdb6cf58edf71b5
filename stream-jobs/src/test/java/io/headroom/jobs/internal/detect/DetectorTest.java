package io.headroom.jobs.internal.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Backing;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trade;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.settings.testing.PoolRig;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks which triggers and alarms the detector raises, and what it stores. */
@ParameterizedClass
@EnumSource(Mode.class)
class DetectorTest {

    private static final String ASSET = "s01";
    private static final Instant START = PoolRig.START;

    private final PoolRig rig;

    DetectorTest(Mode mode) {
        rig = StandStillPlanner.rigWithDetector(mode);
        rig.advanceTo(0);
    }

    @Test
    void anOutlookIsSentAgainOnlyOnceItIsSixHoursOld() {
        assertThat(triggerAt(1)).isEmpty();
        assertThat(triggerAt(345)).singleElement().satisfies(trigger -> {
            assertThat(trigger.getReasons()).containsExactly(TriggerReason.GATE_CLOSURE);
            assertThat(trigger.getOutlook()).isNull();
        });
        assertThat(triggerAt(360)).singleElement().satisfies(trigger -> {
            assertThat(trigger.getReasons()).contains(TriggerReason.NEW_FORECAST);
            assertThat(trigger.getOutlook().getStart()).isEqualTo(rig.now());
        });
    }

    @Test
    void aNewPositionTriggersEveryMemberWithItsShareInTheOutlook() {
        var trade = new Trade("f", START, Market.DAY_AHEAD, 50.0, Map.of(ASSET, 25_000L));
        rig.send(new Position(PoolRig.POOL, START.plusSeconds(7_200), 1, List.of(trade)));

        List<Trigger> triggers = TestRecords.ofType(rig.advanceTo(1), Trigger.class);

        assertThat(triggers)
                .hasSize(12)
                .allSatisfy(trigger -> assertThat(trigger.getReasons()).containsExactly(TriggerReason.NEW_POSITION));
        assertThat(triggers.get(0).getOutlook().getPositionKw().subList(7, 10)).containsExactly(0.0, 100.0, 0.0);
    }

    @Test
    void aLevelOffItsPlanTriggersOnceInAQuarterHour() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.03));
        assertThat(triggerAt(5)).flatExtracting(Trigger::getReasons).containsExactly(TriggerReason.LEVEL_OFF_PLAN);

        rig.tamper(ASSET, reading -> reading.setLevelM(0.06));
        assertThat(triggerAt(10)).isEmpty();
        assertThat(triggerAt(15)).flatExtracting(Trigger::getReasons).contains(TriggerReason.LEVEL_OFF_PLAN);
    }

    @Test
    void anImbalancePriceTriggersOnlyOnceDualPricingIsUnlikely() {
        rig.send(new ImbalancePrice(
                START, START.plusSeconds(60), Standing.ESTIMATED, -1, -100.0, -100.0, null, -100.0, 50.0, 0.5));
        assertThat(triggerAt(2)).isEmpty();

        rig.send(new ImbalancePrice(
                START, START.plusSeconds(180), Standing.ESTIMATED, -1, -100.0, -100.0, null, -100.0, 50.0, 0.0));
        assertThat(triggerAt(4)).singleElement().satisfies(trigger -> {
            assertThat(trigger.getReasons()).containsExactly(TriggerReason.IMBALANCE_PRICE);
            assertThat(trigger.getNear().get(0).getBuyEurMwh()).isEqualTo(-100);
        });
        assertThat(triggerAt(5)).as("a pump moves once in a quarter-hour").isEmpty();
    }

    @Test
    void bidCurvesAreAskedForOnceAQuarterOfAnHourBeforeTheAuctionCloses() {
        // The rig's prices end with 26 May, and the auction for the 27th closes at 10:00 UTC on the 26th.
        int closureMinute = 34 * 60;
        assertThat(triggerAt(closureMinute - 16))
                .singleElement()
                .matches(trigger -> trigger.getBidDays().isEmpty());
        assertThat(triggerAt(closureMinute - 15))
                .flatExtracting(Trigger::getBidDays)
                .containsExactly("2024-05-27");
        assertThat(triggerAt(closureMinute - 14)).isEmpty();
    }

    @Test
    void absurdTimesAndPricesAreRefusedBeforeTheyAreStored() {
        Instant farAhead = Instant.parse("2095-01-01T00:00:00Z");
        Map<String, byte[]> before = rig.storedRows("detector");

        List<SpecificRecord> answers = rig.sendUnchecked(
                new Prices(Market.DAY_AHEAD, Instant.parse("2080-01-01T00:00:00Z"), START, List.of(1.0)),
                new Prices(Market.DAY_AHEAD, START, START.plusSeconds(1), List.of(1e9)),
                new ImbalancePrice(START, START, Standing.SETTLED, 1, Double.NaN, 1.0, null, null, null, 0.0),
                new Forecast(SeriesNames.RUNOFF, ForecastSource.USER, START, farAhead, List.of(1.0), List.of()));

        assertThat(TestRecords.ofType(answers, DeadLetter.class))
                .extracting(letter -> letter.getReason().split(" is not plausible", -1)[0])
                .containsExactly("start", "eurMwh", "shortageEurMwh", "knownAt");
        assertThat(rig.storedRows("detector")).containsExactlyEntriesOf(before);
        rig.send(rig.runoffForecast(0.1));
        assertThat(triggerAt(1)).flatExtracting(Trigger::getReasons).containsExactly(TriggerReason.NEW_FORECAST);
    }

    @Test
    void anOvertakenReadingChangesNothing() {
        rig.advanceTo(2);
        rig.send(Telemetry.newBuilder()
                .setAssetId(ASSET)
                .setTime(START.plusSeconds(60))
                .setLevelM(9_999.0)
                .build());
        assertThat(rig.send(new Tick(PoolRig.POOL, rig.now(), Phase.DETECT, -1L, true)))
                .isEmpty();
    }

    @Test
    void aMissingForecastIsNamedAndNeverReadAsZero() {
        rig.send(new Forecast(
                SeriesNames.RUNOFF, ForecastSource.USER, START, START.plusSeconds(30), List.of(Double.NaN), List.of()));
        assertThat(TestRecords.ofType(rig.advanceTo(1), Trigger.class))
                .hasSize(12)
                .allSatisfy(trigger -> assertThat(trigger.getOutlook()).isNull());
        assertThat(rig.alarms(AlarmKind.MISSING_DATA))
                .hasSize(12)
                .allSatisfy(alarm -> assertThat(alarm.getMessage()).contains(SeriesNames.RUNOFF));
    }

    @Test
    void theFlagOfAMissingForecastIsGoneOnceTheForecastComes() {
        rig.send(new Forecast(
                SeriesNames.RUNOFF, ForecastSource.USER, START, START.plusSeconds(30), List.of(Double.NaN), List.of()));
        rig.advanceTo(1);
        assertThat(rig.storedRows("detector")).containsKey("Mark/missing/" + ASSET);

        rig.send(rig.runoffForecast(0));
        rig.advanceTo(2);
        assertThat(rig.storedRows("detector").keySet()).noneMatch(name -> name.startsWith("Mark/missing/"));
    }

    @Test
    void highWaterAlarmsAlsoWhileThePlantIsRunByHand() {
        rig.tamper(ASSET, reading -> reading.setLevelM(0.2).setManual(true));
        rig.advanceTo(30);

        assertThat(rig.alarms(AlarmKind.OUTSIDE_BAND))
                .extracting(Alarm::getSubject, Alarm::getMessage)
                .containsExactly(tuple(ASSET, "the level of 0.200 m is outside the band of -0.100 to 0.100 m"));
    }

    @Test
    void aBreachAlarmsAgainOnlyAfterTheLevelWasWellInsideTheBand() {
        List<Double> levelsM = List.of(0.11, 0.098, 0.11, 0.05);
        for (int i = 0; i < levelsM.size(); i++) {
            double levelM = levelsM.get(i);
            rig.tamper(ASSET, reading -> reading.setLevelM(levelM));
            rig.advanceTo(15 * (i + 1));
            assertThat(rig.storedRows("detector").containsKey("Mark/outside/" + ASSET))
                    .as("at %s m", levelM)
                    .isEqualTo(i < 3);
        }
        assertThat(rig.alarms(AlarmKind.OUTSIDE_BAND)).hasSize(1);

        rig.tamper(ASSET, reading -> reading.setLevelM(0.11));
        rig.advanceTo(75);
        assertThat(rig.alarms(AlarmKind.OUTSIDE_BAND)).hasSize(2);
    }

    @Test
    void theRowsOfAQuarterHourAreGoneOnceItIsPast() {
        String quarterId = StateTable.id(Quarters.of(START));
        rig.send(
                new Position(PoolRig.POOL, START, 1, List.of()),
                new Backing(PoolRig.POOL, START, 1, Map.of(), Map.of(), Map.of()),
                new ImbalancePrice(START, START, Standing.SETTLED, 0, 50.0, 50.0, null, null, 50.0, 0.0));
        assertThat(rig.storedRows("detector").keySet())
                .filteredOn(name -> name.endsWith(quarterId))
                .hasSize(3);

        rig.advanceTo(4 * 60);
        assertThat(rig.storedRows("detector").keySet()).noneMatch(name -> name.endsWith(quarterId));
    }

    @Test
    void theStoredNamesAreThoseOfTheRelease() {
        assertThat(rig.storedRows("detector"))
                .containsKeys(
                        "Mark/clock",
                        "Mark/version",
                        "Mark/NEW_PRICES",
                        "Mark/NEW_FORECAST",
                        "Watch/s01",
                        "Reading/s01",
                        "Track/s01",
                        "PlanTrack/s01",
                        "OwnPrice/s01");
    }

    /** Advances to the minute, and returns the trigger that {@link #ASSET} gets, if any. */
    private List<Trigger> triggerAt(int minute) {
        return TestRecords.ofType(rig.advanceTo(minute), Trigger.class).stream()
                .filter(trigger -> trigger.getAssetId().equals(ASSET))
                .toList();
    }
}
