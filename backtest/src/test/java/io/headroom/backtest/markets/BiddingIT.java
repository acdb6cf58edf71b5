package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Control;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Bids that change because of what the detector passes on: controls, outages and prices. */
@ParameterizedClass
@EnumSource(Mode.class)
class BiddingIT {
    private final Mode mode;

    BiddingIT(Mode mode) {
        this.mode = mode;
    }

    @Test
    void anOverrideWithdrawsWhatIsOpenAndAlarmsOnWhatIsClosed() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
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
        assertThat(rig.offersAt(90)).isEmpty();
        assertThat(rig.offersAt(75)).hasSize(1);
        assertThat(rig.alarms(AlarmKind.BID_AT_RISK)).hasSize(1);
        rig.advanceTo(51);
        assertThat(rig.offersAt(90)).hasSize(1);
    }

    @Test
    void anOutageWithdrawsTheOpenBidToo() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
        rig.fleet
                .definition()
                .assets()
                .forEach(asset -> rig.send(
                        new Control(asset.id(), rig.now(), "operator", null, null, List.of("1"), false, null, null)));
        rig.advanceTo(46);
        assertThat(rig.offersAt(90)).isEmpty();
    }

    @Test
    void plansKeepBidCapacityFreeEvenWhenUsingItWouldPay() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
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
}
