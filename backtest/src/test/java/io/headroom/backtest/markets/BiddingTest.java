package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Market;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.AfrrOffer;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BiddingTest {
    @Test
    void thePoolBidsWholeMegawattsLessItsLargestMember() {
        // Twelve stations give 2.07 MW, and 1.88 MW without the largest.
        assertThat(offers(PipelineRig.inMemory().advanceToFirstBid(), 90))
                .extracting(AfrrOffer::mw)
                .containsExactly(-1);
        assertThat(offers(
                        PipelineRig.inMemory("pools.p.afrr.covers_failure=false")
                                .advanceToFirstBid(),
                        90))
                .extracting(AfrrOffer::mw)
                .containsExactly(-1, -1);
    }

    @Test
    void aPriceCoversTheMovedWaterAndTheStarts() {
        double plain =
                offers(PipelineRig.inMemory().advanceToFirstBid(), 90).get(0).eurMwh();
        double worn = offers(
                        PipelineRig.inMemory("assets.*.pumps.*.start_cost_eur=2.05")
                                .advanceToFirstBid(),
                        90)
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
        PipelineRig dry = PipelineRig.inMemory();
        dry.fleet.definition().assets().forEach(asset -> dry.tamper(asset.id(), reading -> reading.setLevelM(-0.072)));
        assertThat(TestRecords.ofType(dry.advanceToFirstBid().log, BidMessage.class))
                .isEmpty();
        assertThat(TestRecords.ofType(
                        PipelineRig.inMemory("assets.*.pumps.*.start_min=6", "pools.p.afrr.ramp_percent_min=20")
                                .advanceToFirstBid()
                                .log,
                        BidMessage.class))
                .isEmpty();
        assertThat(TestRecords.ofType(
                        PipelineRig.inMemory(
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
    void onlyAutoAssetsBidOrGetCommands(String mode) {
        PipelineRig rig = PipelineRig.inMemory("assets.*.mode=" + mode).advanceToFirstBid();
        assertThat(TestRecords.ofType(rig.log, Plan.class)).hasSize(12);
        assertThat(rig.log).noneMatch(record -> record instanceof BidMessage || record instanceof Command);
    }

    @Test
    void anOverrideWithdrawsWhatIsOpenAndAlarmsOnWhatIsClosed() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.fleet.definition().assets().stream()
                .limit(8)
                .forEach(asset -> rig.send(new Control(
                        asset.id(),
                        rig.now(),
                        "operator",
                        null,
                        rig.now().plusSeconds(300),
                        List.of(),
                        false,
                        null,
                        null)));
        rig.advanceTo(46);
        assertThat(offers(rig, 90)).isEmpty();
        assertThat(offers(rig, 75)).hasSize(1);
        assertThat(rig.alarms(AlarmKind.BID_AT_RISK)).hasSize(1);
        rig.advanceTo(51);
        assertThat(offers(rig, 90)).hasSize(1);
    }

    @Test
    void anOutageWithdrawsTheOpenBidToo() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.fleet
                .definition()
                .assets()
                .forEach(asset -> rig.send(
                        new Control(asset.id(), rig.now(), "operator", null, null, List.of("1"), false, null, null)));
        rig.advanceTo(46);
        assertThat(offers(rig, 90)).isEmpty();
    }

    @Test
    void plansKeepBidCapacityFreeEvenWhenUsingItWouldPay() {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.send(new Prices(
                Market.DAY_AHEAD,
                PipelineRig.START,
                rig.now(),
                IntStream.range(0, 192)
                        .mapToObj(quarter -> quarter < 7 ? -400.0 : 50.0)
                        .toList()));
        rig.advanceTo(46);
        double plannedKw = rig.commandedKw();
        rig.sendSetpoint(1, -1_000);
        assertThat(plannedKw).isGreaterThan(500);
        assertThat(rig.commandedKw() - plannedKw).isGreaterThan(990);
    }

    @Test
    void aMissedAuctionAlarmsAndPlansGoOn() {
        PipelineRig rig = PipelineRig.inMemory("assets.*.mode=shadow");
        rig.advanceTo(11 * 60 + 15);
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage()).contains("2024-05-26"));
        assertThat(TestRecords.ofType(rig.log, Plan.class)).hasSize(12);
    }

    @Test
    void aCorrectedFillReplacesAndARejectedOneLeavesNoPosition() {
        PipelineRig rig = PipelineRig.inMemory();
        rig.advanceTo(0);
        assertThat(positionWh(rig.send(fill(1, FillStatus.FILLED, 0.7)))).containsExactly(175_000L);
        assertThat(positionWh(rig.send(fill(3, FillStatus.FILLED, 0.3)))).containsExactly(75_000L);
        assertThat(rig.send(fill(2, FillStatus.FILLED, 0.9), fill(3, FillStatus.FILLED, 0.3)))
                .isEmpty();
        assertThat(TestRecords.ofType(rig.advanceTo(1), Trigger.class))
                .hasSize(12)
                .allSatisfy(trigger -> assertThat(trigger.getReasons()).containsExactly(TriggerReason.NEW_POSITION));
        assertThat(positionWh(rig.send(fill(4, FillStatus.REJECTED, 0.3)))).containsExactly(0L);
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED)).hasSize(1);
    }

    @Test
    void aCorrectionThatEndsEarlierFreesTheRest() {
        PipelineRig rig = PipelineRig.inMemory();
        Fill shorter = fill(2, FillStatus.FILLED, 0.4);
        rig.send(Fill.newBuilder(fill(1, FillStatus.FILLED, 0.4))
                .setEnd(shorter.getEnd().plusSeconds(900))
                .build());
        assertThat(positionWh(rig.send(shorter))).containsExactly(100_000L, 0L);
    }

    private static Fill fill(int knownAfterS, FillStatus status, double mw) {
        return new Fill(
                "f",
                PipelineRig.POOL,
                Market.DAY_AHEAD,
                PipelineRig.START.plusSeconds(7_200),
                PipelineRig.START.plusSeconds(8_100),
                PipelineRig.START.plusSeconds(knownAfterS),
                status,
                mw,
                50.0);
    }

    private static List<Long> positionWh(List<SpecificRecord> sent) {
        return TestRecords.ofType(sent, Position.class).stream()
                .map(position -> position.getTrades().stream()
                        .flatMap(trade -> trade.getBoughtWh().values().stream())
                        .mapToLong(wh -> wh)
                        .sum())
                .toList();
    }

    private static List<AfrrOffer> offers(PipelineRig rig, int minute) {
        List<BidMessage> messages = TestRecords.ofType(rig.log, BidMessage.class);
        return AfrrOffer.inQuarter(messages.get(messages.size() - 1), PipelineRig.START.plusSeconds(60L * minute));
    }
}
