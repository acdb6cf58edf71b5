package io.headroom.worker.internal.trading;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BidCurve;
import io.headroom.schemas.Command;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.Order;
import io.headroom.schemas.OrderPoint;
import io.headroom.schemas.ProductCurve;
import io.headroom.settings.testing.PoolRig;
import io.headroom.worker.testing.WorkerRigs;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The auction for 26 May closes at 10:00 UTC on the 25th, which is minute 600 of the rig. */
@ParameterizedClass
@EnumSource(Mode.class)
class DayAheadOrdersTest {

    private static final LocalDate DELIVERY_DAY = LocalDate.of(2024, 5, 26);
    private static final Instant FIRST_PRODUCT = Instant.parse("2024-05-25T22:00:00Z");

    private final PoolRig rig;

    DayAheadOrdersTest(Mode mode) {
        rig = WorkerRigs.replayed(mode);
    }

    @Test
    void theMembersCurvesAreAddedUpIntoOneOrderThatIsSentOnce() {
        rig.advanceTo(585);
        sendCurves(12);

        assertThat(TestRecords.ofType(rig.advanceTo(586), Order.class))
                .singleElement()
                .satisfies(order -> {
                    assertThat(order.getStart()).isEqualTo(FIRST_PRODUCT);
                    assertThat(order.getPoints()).containsExactly(new OrderPoint(80.0, 1.2), new OrderPoint(20.0, 2.4));
                });
        assertThat(TestRecords.ofType(rig.advanceTo(675), Order.class)).isEmpty();
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED)).isEmpty();
        assertThat(rig.storedRows("trader")).containsKey("Mark/ordered day");
    }

    @Test
    void aMissingCurveDelaysTheOrderByFiveMinutes() {
        rig.advanceTo(585);
        sendCurves(11);

        assertThat(TestRecords.ofType(rig.advanceTo(589), Order.class)).isEmpty();
        assertThat(TestRecords.ofType(rig.advanceTo(590), Order.class))
                .flatExtracting(Order::getPoints)
                .containsExactly(new OrderPoint(80.0, 1.1), new OrderPoint(20.0, 2.2));
    }

    @Test
    void aMissedAuctionAlarmsOnceAndThePoolIsStillCommanded() {
        // The members are steered and should bid, but their curves never reach the trader.
        rig.advanceTo(585);
        rig.advanceTo(600);
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED)).isEmpty();

        rig.advanceTo(675);
        List<SpecificRecord> later = rig.advanceTo(690);

        assertThat(TestRecords.ofType(rig.log, Order.class)).isEmpty();
        assertThat(rig.alarms(AlarmKind.ORDER_FAILED))
                .singleElement()
                .satisfies(alarm -> assertThat(alarm.getMessage()).contains(DELIVERY_DAY.toString()));
        assertThat(TestRecords.ofType(later, Command.class))
                .hasSize(12)
                .allMatch(command -> command.getOnPlan() && !command.getRelease());
    }

    /** Each member demands 100 kW at up to 80 EUR/MWh, and 200 kW at up to 20. */
    private void sendCurves(int members) {
        var product = new ProductCurve(
                FIRST_PRODUCT,
                FIRST_PRODUCT.plusSeconds(3_600),
                List.of(new CurvePoint(80.0, 100.0), new CurvePoint(20.0, 200.0)));
        rig.fleet.membersOf(PoolRig.POOL).stream()
                .limit(members)
                .forEach(asset ->
                        rig.send(new BidCurve(asset.id(), PoolRig.POOL, DELIVERY_DAY, rig.now(), List.of(product))));
    }
}
