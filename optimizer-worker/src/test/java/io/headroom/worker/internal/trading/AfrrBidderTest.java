package io.headroom.worker.internal.trading;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Backing;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Plan;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bids aFRR on ladders from the real planner. */
@ParameterizedClass
@EnumSource(Mode.class)
class AfrrBidderTest {

    private final Mode mode;

    AfrrBidderTest(Mode mode) {
        this.mode = mode;
    }

    @Test
    void thePoolBidsWholeMegawattsLessItsLargestMember() {
        // Twelve stations give 2.07 MW, and 1.88 MW without the largest.
        assertThat(WorkerRigs.replayed(mode).advanceToFirstBid().offersAt(90))
                .extracting(AfrrOffer::mw)
                .containsExactly(-1);
        assertThat(WorkerRigs.replayed(mode, "pools.p.afrr.covers_failure=false")
                        .advanceToFirstBid()
                        .offersAt(90))
                .extracting(AfrrOffer::mw)
                .containsExactly(-1, -1);
    }

    @Test
    void aPriceCoversTheMovedWaterAndTheStarts() {
        double plain = WorkerRigs.replayed(mode)
                .advanceToFirstBid()
                .offersAt(90)
                .get(0)
                .eurMwh();
        double worn = WorkerRigs.replayed(mode, "assets.*.pumps.*.start_cost_eur=2.05")
                .advanceToFirstBid()
                .offersAt(90)
                .get(0)
                .eurMwh();
        // Nothing flows in, so pumping saves nothing later. The pool must be paid its margin, and 0.05 EUR for each
        // start.
        assertThat(plain).isBetween(-24.0, -22.0);
        // Each start costs two euros more, spread over a quarter-hour at about 85 kW.
        assertThat(worn - plain).isBetween(-105.0, -90.0);
    }

    @Test
    void nothingIsBidThatTheWaterOrTheRampDoesNotAllow() {
        PoolRig dry = WorkerRigs.replayed(mode);
        dry.fleet.definition().assets().forEach(asset -> dry.tamper(asset.id(), reading -> reading.setLevelM(-0.072)));
        assertThat(TestRecords.ofType(dry.advanceToFirstBid().log, BidMessage.class))
                .isEmpty();
        assertThat(TestRecords.ofType(
                        WorkerRigs.replayed(mode, "assets.*.pumps.*.start_min=6", "pools.p.afrr.ramp_percent_min=20")
                                .advanceToFirstBid()
                                .log,
                        BidMessage.class))
                .isEmpty();
        assertThat(TestRecords.ofType(
                        WorkerRigs.replayed(
                                        mode,
                                        "assets.*.pumps.*.start_min=6",
                                        "market.profile=nl-2021",
                                        "pools.p.afrr.ramp_percent_min=7")
                                .advanceToFirstBid()
                                .log,
                        BidMessage.class))
                .isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"shadow", "advisory"})
    void onlyAutoAssetsBidOrGetCommands(String assetMode) {
        PoolRig rig = WorkerRigs.replayed(mode, "assets.*.mode=" + assetMode).advanceToFirstBid();
        assertThat(TestRecords.ofType(rig.log, Plan.class)).hasSize(12);
        assertThat(rig.log).noneMatch(record -> record instanceof BidMessage || record instanceof Command);
    }

    @Test
    void onlyTheBackingOfTheOpenQuarterHourIsKept() {
        PoolRig rig = WorkerRigs.replayed(mode).advanceToFirstBid();

        assertThat(TestRecords.ofType(rig.log, Backing.class)).hasSize(4);
        assertThat(rig.storedRows("trader").keySet())
                .filteredOn(name -> name.startsWith("Backing/"))
                .containsExactly("Backing/" + StateTable.id(Quarters.of(PoolRig.START.plusSeconds(90 * 60))));
    }

    @Test
    void theStoredNamesAreThoseOfTheRelease() {
        assertThat(WorkerRigs.replayed(mode).advanceToFirstBid().storedRows("trader"))
                .containsKeys("Mark/clock", "Mark/sized day", "Mark/sizes", "Mark/size/0");
    }
}
