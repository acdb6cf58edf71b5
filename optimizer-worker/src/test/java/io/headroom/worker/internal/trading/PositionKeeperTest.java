package io.headroom.worker.internal.trading;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Market;
import io.headroom.schemas.Position;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Turns fills, and corrections of fills, into positions. */
@ParameterizedClass
@EnumSource(Mode.class)
class PositionKeeperTest {

    private final Mode mode;

    PositionKeeperTest(Mode mode) {
        this.mode = mode;
    }

    @Test
    void aCorrectedFillReplacesAndARejectedOneLeavesNoPosition() {
        PoolRig rig = WorkerRigs.replayed(mode);
        rig.advanceTo(0);
        assertThat(positionWh(rig.send(fill(1, FillStatus.FILLED, 0.7)))).containsExactly(175_000L);
        assertThat(positionWh(rig.send(fill(3, FillStatus.FILLED, 0.3)))).containsExactly(75_000L);
        assertThat(rig.send(fill(2, FillStatus.FILLED, 0.9), fill(3, FillStatus.FILLED, 0.3)))
                .isEmpty();

        assertThat(positionWh(rig.send(fill(4, FillStatus.REJECTED, 0.3)))).containsExactly(0L);
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED)).hasSize(1);
    }

    @Test
    void aCorrectionThatEndsEarlierFreesTheRest() {
        PoolRig rig = WorkerRigs.replayed(mode);
        Fill shorter = fill(2, FillStatus.FILLED, 0.4);
        rig.send(Fill.newBuilder(fill(1, FillStatus.FILLED, 0.4))
                .setEnd(shorter.getEnd().plusSeconds(900))
                .build());
        assertThat(positionWh(rig.send(shorter))).containsExactly(100_000L, 0L);
    }

    @Test
    void aFillThatIsNotForWholeQuarterHoursIsADeadLetterAndStoresNothing() {
        PoolRig rig = WorkerRigs.replayed(mode);
        Fill fill = fill(1, FillStatus.FILLED, 0.4);

        assertThat(rig.sendUnchecked(Fill.newBuilder(fill)
                        .setEnd(fill.getEnd().plusSeconds(60))
                        .build()))
                .singleElement()
                .isInstanceOfSatisfying(
                        DeadLetter.class,
                        letter -> assertThat(letter.getReason()).contains("fill f", "whole quarter-hours"));
        assertThat(rig.storedRows("trader").keySet()).noneMatch(name -> name.startsWith("Position/"));
    }

    private static Fill fill(int knownAfterS, FillStatus status, double mw) {
        return new Fill(
                "f",
                PoolRig.POOL,
                Market.DAY_AHEAD,
                PoolRig.START.plusSeconds(7_200),
                PoolRig.START.plusSeconds(8_100),
                PoolRig.START.plusSeconds(knownAfterS),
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
}
