package io.headroom.jobs.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.market.ImbalanceStage;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.MeterData;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Position;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trade;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Worked examples: one asset buys 100 kWh for a quarter-hour at 80 EUR/MWh. */
@ParameterizedClass
@EnumSource(Mode.class)
class SettlementTest {
    private static final Instant START = PoolRig.START;
    private static final Instant END = START.plusSeconds(900);
    private static final String ASSET = "s01";

    private final Mode mode;
    private final List<SpecificRecord> log = new ArrayList<>();
    private StageTestDriver driver;
    private FleetIndex fleet;

    SettlementTest(Mode mode) {
        this.mode = mode;
    }

    @ParameterizedTest(name = "state {0}, use {4} kWh")
    @CsvSource({
        // state, up, down, mid, used kWh, cash for the deviation
        "0,,,50,120,-1.00", "0,,,50,80,1.00", "0,,,-50,120,1.00", "0,,,-50,80,-1.00",
        "1,200,,50,120,-4.00", "1,200,,50,80,4.00", "1,-10,,-50,120,0.20", "1,-10,,-50,80,-0.20",
        "-1,,30,50,120,-0.60", "-1,,30,50,80,0.60", "-1,,-100,50,120,2.00", "-1,,-100,50,80,-2.00",
        "2,200,30,50,120,-4.00", "2,200,30,50,80,0.60", "2,-10,-100,-50,120,0.20", "2,-10,-100,-50,80,-2.00",
        // The mid price takes over where it lies beyond an activated price.
        "2,32.22,-18.05,33.61,120,-0.6722", "2,90,60,50,80,1.00"
    })
    void aDeviationIsPricedByTheRegulationState(
            int state, Double up, Double down, double mid, long usedKwh, BigDecimal eur) {
        openQuarter();
        for (int minute = 0; minute < 3; minute++) {
            boolean isUp = up != null && (down == null || minute != 1);
            boolean isDown = down != null && !isUp;
            send(new BalanceDelta(
                    START.plusSeconds(60L * minute),
                    START.plusSeconds(600L + minute),
                    isUp ? 50.0 : 0,
                    isDown ? 50.0 : 0,
                    isUp ? up : null,
                    isDown ? down : null,
                    mid));
        }
        assertThat(TestRecords.ofType(log, ImbalancePrice.class))
                .last()
                .extracting(ImbalancePrice::getRegulationState)
                .isEqualTo(state);
        LedgerEntry entry = closeQuarter(usedKwh);
        assertThat(entry.getStanding()).isEqualTo(Standing.ESTIMATED);
        assertThat(entry.getDayAheadEur()).isEqualByComparingTo("-8");
        assertThat(entry.getDeviationWh()).isEqualTo(1_000 * (100 - usedKwh));
        assertThat(entry.getImbalanceEur()).isEqualByComparingTo(eur);
    }

    /** 200 kW for the whole quarter-hour is 50 kWh. */
    @ParameterizedTest
    @CsvSource({
        // setpoint, price, used kWh, aFRR cash, delivered kWh, cash for the deviation
        "200,300,50,15.00,50,0", "200,-20,50,-1.00,50,0", "-200,30,150,-1.50,50,0", "-200,-100,150,5.00,50,0",
        // What is not delivered is paid back as a deviation, and more than was asked is one too.
        "200,300,70,15.00,30,-6.00", "-200,-100,130,5.00,30,-2.00", "-200,-100,160,5.00,50,1.00",
                "200,300,120,15.00,0,-21.00"
    })
    void anActivationIsPaidAsRequestedAndAnyShortfallIsADeviation(
            double setpointKw,
            double eurMwh,
            long usedKwh,
            BigDecimal afrrEur,
            long deliveredKwh,
            BigDecimal imbalanceEur) {
        openQuarter();
        send(new Baseline(
                PoolRig.POOL,
                START.minusSeconds(120),
                1L,
                400.0,
                setpointKw,
                null,
                Map.of(ASSET, setpointKw),
                List.of()));
        send(settled(1, setpointKw > 0 ? 1 : -1, eurMwh));
        LedgerEntry entry = closeQuarter(usedKwh);
        assertThat(entry.getAfrrEur()).isEqualByComparingTo(afrrEur);
        assertThat(entry.getAfrrDeliveredWh()).isEqualTo(1_000 * deliveredKwh);
        assertThat(entry.getImbalanceEur()).isEqualByComparingTo(imbalanceEur);
    }

    @Test
    void aNewSetpointIsOwedAtTheRampOfTheBid() {
        openQuarter();
        send(new Baseline(
                PoolRig.POOL, START.plusSeconds(300), 1L, 400.0, -600.0, 10.0, Map.of(ASSET, -600.0), List.of()));
        send(new Baseline(PoolRig.POOL, START.plusSeconds(600), 2L, 400.0, 0.0, null, Map.of(), List.of()));
        // Half of the first minute, and four whole ones.
        assertThat(closeQuarter(100).getAfrrDownWh()).isEqualTo(45_000);
    }

    @Test
    void correctionsReplaceAndNeverAdd() {
        openQuarter();
        closeQuarter(120);
        send(settled(2, 1, 200));
        assertThat(tick(1))
                .extracting(
                        LedgerEntry::getRevision,
                        LedgerEntry::getStanding,
                        entry -> entry.getImbalanceEur().doubleValue())
                .containsExactly(2, Standing.SETTLED, -4.0);
        send(new MeterData(ASSET, START, END, 110_000L), settled(3, 1, 300));
        assertThat(tick(2))
                .extracting(
                        LedgerEntry::getRevision,
                        LedgerEntry::getMeteredWh,
                        entry -> entry.getImbalanceEur().doubleValue())
                .containsExactly(3, 110_000L, -3.0);
        send(new MeterData(ASSET, START, END, 110_000L), settled(2, 1, 200));
        assertThat(tick(3).getRevision()).isEqualTo(3);
    }

    @Test
    void deviationsNetWithinABalanceResponsiblePartyOnly() {
        for (String brp : List.of("one", "other")) {
            openQuarter("assets.*.connection={brp: one}", "assets.s02.connection={brp: " + brp + "}");
            send(
                    new ImbalancePrice(START, END, Standing.SETTLED, 2, 200.0, 30.0, 200.0, 30.0, null, 1.0),
                    new MeterData("s02", START, END, 20_000L));
            assertThat(closeQuarter(80).getImbalanceEur()).isEqualByComparingTo(brp.equals("one") ? "0" : "-3.40");
        }
    }

    @Test
    void aMissingReadingIsGuessedFromTheLastPowerAndStaysAnEstimate() {
        openQuarter();
        send(settled(1, 1, 200));
        assertThat(driver.exchange(List.of(new Tick(PoolRig.POOL, END, Phase.SETTLE, 9L, true))))
                .isEmpty();
        assertThat(tick(300))
                .extracting(LedgerEntry::getMeteredWh, LedgerEntry::getStanding)
                .containsExactly(100_000L, Standing.ESTIMATED);
    }

    @Test
    void aQuarterHoursRowsAreGoneOnceItCanNoLongerBeCorrected() {
        openQuarter();
        send(settled(1, 1, 200), new MeterData(ASSET, START, END, 110_000L));
        closeQuarter(120);
        String quarterId = StateTable.id(Quarters.of(START));
        assertThat(driver.storedRows("ledger", PoolRig.POOL).keySet())
                .filteredOn(name -> name.contains(quarterId))
                .containsExactly(
                        "Book/" + quarterId,
                        "ImbalancePrice/" + quarterId,
                        "MeterData/" + quarterId + "/" + ASSET,
                        "Position/" + quarterId);

        tick((int) Duration.ofDays(15).toSeconds());

        assertThat(driver.storedRows("ledger", PoolRig.POOL).keySet()).noneMatch(name -> name.contains(quarterId));
    }

    @Test
    void theStoredNamesAreThoseOfTheRelease() {
        openQuarter();
        send(new Baseline(PoolRig.POOL, START, 1L, 400.0, 0.0, null, Map.of(), List.of()));
        closeQuarter(100);

        assertThat(driver.storedRows("ledger", PoolRig.POOL))
                .containsKeys(
                        "Mark/clock",
                        "Mark/open from",
                        "Mark/measurable from",
                        "Mark/newest reading",
                        "Mark/newest baseline",
                        "Mark/has parties");
    }

    private void openQuarter(String... overrides) {
        fleet = TestFleets.read(TestFleets.smallPool(), overrides);
        driver = new StageTestDriver(
                mode, List.of(new LedgerStage(fleet, PoolRig.ALL_MARKETS), new ImbalanceStage(fleet.market())));
        send(
                new Tick(PoolRig.POOL, START, Phase.SETTLE, 0L, true),
                new Position(
                        PoolRig.POOL,
                        START,
                        1,
                        List.of(new Trade("f", START, Market.DAY_AHEAD, 80.0, Map.of(ASSET, 100_000L)))));
        sendMeterReadings(START, 0);
    }

    private LedgerEntry closeQuarter(long usedKwh) {
        sendMeterReadings(END, usedKwh);
        return tick(0);
    }

    private void sendMeterReadings(Instant time, long usedKwh) {
        for (Asset asset : fleet.definition().assets()) {
            boolean uses = asset.id().equals(ASSET);
            send(new Telemetry(
                    asset.id(),
                    time,
                    0.0,
                    null,
                    uses ? 400.0 : 0,
                    5_000_000 + (uses ? 1_000 * usedKwh : 0),
                    List.of(),
                    null,
                    false,
                    List.of(),
                    Map.of()));
        }
    }

    /** Sends a tick, and returns the pool's latest entry. */
    private LedgerEntry tick(int secondsAfterEnd) {
        send(new Tick(PoolRig.POOL, END.plusSeconds(secondsAfterEnd), Phase.SETTLE, 1L, true));
        return TestRecords.ofType(log, LedgerEntry.class).stream()
                .filter(entry -> entry.getAssetId() == null)
                .reduce((older, newer) -> newer)
                .orElseThrow();
    }

    private void send(SpecificRecord... records) {
        List<SpecificRecord> answers = driver.send(records);
        assertThat(TestRecords.ofType(answers, DeadLetter.class)).isEmpty();
        log.addAll(answers);
    }

    private static ImbalancePrice settled(int day, int state, double eurMwh) {
        return new ImbalancePrice(
                START,
                START.plus(Duration.ofDays(day)),
                Standing.SETTLED,
                state,
                eurMwh,
                eurMwh,
                state > 0 ? eurMwh : null,
                state < 0 ? eurMwh : null,
                null,
                0.0);
    }
}
