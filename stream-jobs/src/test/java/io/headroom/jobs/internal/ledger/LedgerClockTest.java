package io.headroom.jobs.internal.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.LedgerEntry;
import io.headroom.settings.testing.PoolRig;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The ledger must book each asset's energy once, even if a plant's clock or its own is wrong for a while. */
@ParameterizedClass
@EnumSource(Mode.class)
class LedgerClockTest {

    private final PoolRig rig;

    LedgerClockTest(Mode mode) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        var driver = new StageTestDriver(mode, List.of(new LedgerStage(fleet, PoolRig.ALL_MARKETS)));
        rig = new PoolRig(FleetSource.fixed(fleet), driver, false);
        IntStream.of(0, 15, 30, 45).forEach(rig::advanceTo);
    }

    @Test
    void aReadingThatIsDatedAheadBooksNoEnergyTwice() {
        for (int minute = 46; minute <= 150; minute++) {
            long meterWh = 1_000L * minute;
            Instant time = PoolRig.START.plusSeconds(60L * minute + (minute == 50 ? 3_630 : 0));
            rig.tamper(
                    "s01", reading -> reading.setTime(time).setMeterWh(meterWh).setPowerKw(60.0));
            rig.advanceTo(minute);
        }

        assertThat(TestRecords.ofType(rig.log, LedgerEntry.class))
                .filteredOn(entry -> "s01".equals(entry.getAssetId())
                        && entry.getStart().isAfter(PoolRig.START.plusSeconds(45 * 60)))
                .extracting(LedgerEntry::getMeteredWh)
                .hasSize(6)
                .containsOnly(15_000L);
    }

    @Test
    void quarterHoursThatWereClosedEarlyAreBookedAgain() {
        rig.advanceTo(45 + 150);
        rig.tamper("s01", reading -> reading.setMeterWh(rig.now().getEpochSecond()));

        IntStream.of(50, 60, 75).forEach(rig::advanceTo);

        assertThat(TestRecords.ofType(rig.log, LedgerEntry.class))
                .filteredOn(entry ->
                        "s01".equals(entry.getAssetId()) && entry.getStart().equals(PoolRig.START.plusSeconds(3_600)))
                .last()
                .extracting(LedgerEntry::getMeteredWh)
                .isEqualTo(900L);
    }
}
