package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trigger;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockStepTest {
    private final PipelineRig rig = PipelineRig.live(FleetSource.fixed(TestFleets.read(TestFleets.smallPool())))
            .advanceToFirstBid();

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 12})
    void setpointsAreFollowedAgainWhenEveryClockIsSetBack(double minutes) {
        rig.advanceTo(58);
        rig.sendSetpoint(1, -300);
        long sequence = rig.commands().get("s01").getSequence();

        rig.advanceTo(58 - minutes);
        rig.advanceTo(58.05 - minutes);

        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -1_000), Baseline.class))
                .singleElement()
                .satisfies(baseline -> {
                    assertThat(baseline.getAbsent()).isEmpty();
                    assertThat(baseline.getSharesKw().values().stream()
                                    .mapToDouble(kw -> kw)
                                    .sum())
                            .isBetween(-1_100.0, -900.0);
                });
        assertThat(rig.commands().get("s01").getSequence()).isGreaterThan(sequence);
        assertThat(rig.alarms(AlarmKind.SETPOINT_REFUSED)).isEmpty();
    }

    @Test
    void aSmallStepBackIsWaitedOut() {
        rig.advanceTo(58);

        for (Phase phase : Phase.values()) {
            assertThat(rig.send(new Tick(PipelineRig.POOL, rig.now().minusSeconds(3), phase, 0L, false)))
                    .noneMatch(record -> record instanceof Trigger || record instanceof Command);
        }
        assertThat(TestRecords.ofType(rig.sendSetpoint(1, -1_000), Command.class))
                .isNotEmpty();
    }

    @Test
    void aReadingThatIsDatedAheadBooksNoEnergyTwice() {
        for (int minute = 46; minute <= 150; minute++) {
            long meterWh = 1_000L * minute;
            Instant time = PipelineRig.START.plusSeconds(60L * minute + (minute == 50 ? 3_630 : 0));
            rig.tamper(
                    "s01", reading -> reading.setTime(time).setMeterWh(meterWh).setPowerKw(60.0));
            rig.advanceTo(minute);
        }

        assertThat(TestRecords.ofType(rig.log, LedgerEntry.class))
                .filteredOn(entry -> "s01".equals(entry.getAssetId())
                        && entry.getStart().isAfter(PipelineRig.START.plusSeconds(45 * 60)))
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
                .filteredOn(entry -> "s01".equals(entry.getAssetId())
                        && entry.getStart().equals(PipelineRig.START.plusSeconds(3_600)))
                .last()
                .extracting(LedgerEntry::getMeteredWh)
                .isEqualTo(900L);
    }

    @Test
    void aDispatcherThatHasStartedRepeatsEveryCommandOnce() {
        PipelineRig fresh = PipelineRig.live(FleetSource.fixed(rig.fleet));
        fresh.advanceTo(0);

        assertThat(TestRecords.ofType(fresh.advanceTo(0.2), Command.class)).hasSize(12);
        assertThat(TestRecords.ofType(fresh.advanceTo(0.4), Command.class)).isEmpty();
    }
}
