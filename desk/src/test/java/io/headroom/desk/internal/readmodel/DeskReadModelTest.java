package io.headroom.desk.internal.readmodel;

import static io.headroom.desk.testing.DeskFixture.POOL;
import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.Alarms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class DeskReadModelTest {
    private final DeskFixture desk = DeskFixture.smallPool();

    @Property(seed = "6", tries = 5)
    void neitherTheOrderOfRecordsNorTheirRepetitionChangesTheViews(@ForAll long seed) {
        PipelineRig rig = PipelineRig.inMemory().advanceToFirstBid();
        rig.sendSetpoint(8, -1_000);
        List<SpecificRecord> records = new ArrayList<>(rig.log);
        records.add(new Tick(POOL, rig.now().plusSeconds(8), Phase.DETECT, 1L, true));
        DeskFixture inOrder = DeskFixture.of(rig.fleet).update(records);
        records.addAll(List.copyOf(records));
        Collections.shuffle(records, new Random(seed));
        DeskFixture shuffled = DeskFixture.of(rig.fleet).update(records);

        assertThat(PoolView.of(shuffled.readModel, rig.fleet.pool(POOL)))
                .isEqualTo(PoolView.of(inOrder.readModel, rig.fleet.pool(POOL)))
                .extracting(PoolView::setpointKw)
                .isEqualTo(-1_000.0);
        assertThat(shuffled.view("s01")).isEqualTo(inOrder.view("s01"));
    }

    @Test
    void aReadingDatedInTheFutureGivesWayToATrueOne() {
        desk.setClock(START)
                .update(DeskFixture.reading("s01", 1_000_000).setPowerKw(1.0).build());
        assertThat(desk.view("s01").asset().stale()).isTrue();

        desk.update(DeskFixture.reading("s01", 0).setPowerKw(2.0).build());
        assertThat(desk.view("s01").asset().powerKw()).isEqualTo(2);
    }

    @Test
    void aSettledImbalancePriceOutranksALaterEstimate() {
        desk.update(
                imbalancePrice(START, START, Standing.SETTLED),
                imbalancePrice(START, START.plusSeconds(60), Standing.ESTIMATED));

        assertThat(imbalancePriceAt(START)).map(ImbalancePrice::getStanding).contains(Standing.SETTLED);
    }

    @Test
    void aQuarterHourWhoseSlotHasBeenReusedIsUnknown() {
        Instant fiveDaysLater = START.plus(Duration.ofDays(5));
        desk.update(
                imbalancePrice(START, START, Standing.SETTLED),
                imbalancePrice(fiveDaysLater, fiveDaysLater, Standing.ESTIMATED));

        assertThat(desk.readModel.slotsInUse()).isEqualTo(1);
        assertThat(imbalancePriceAt(START)).isEmpty();
        assertThat(imbalancePriceAt(fiveDaysLater)).isPresent();
    }

    @Test
    void alarmsAboutUnknownSubjectsShareOneSlot() {
        IntStream.range(0, 50)
                .forEach(i -> desk.update(Alarms.of(AlarmKind.BAD_READING, "unknown-" + i, START, "no such asset")));

        assertThat(desk.readModel.slotsInUse()).isEqualTo(1);
    }

    @Test
    void onlyAReplayedTickReplacesTheRealClock() {
        desk.update(new Tick(POOL, START.plusSeconds(60), Phase.DETECT, 1L, false));
        assertThat(desk.readModel.now()).isEqualTo(START);

        desk.setClock(START.plusSeconds(120));
        assertThat(desk.readModel.now()).isEqualTo(START.plusSeconds(120));
    }

    private Optional<ImbalancePrice> imbalancePriceAt(Instant start) {
        return desk.readModel.findForQuarter(ViewTable.IMBALANCE, "", Quarters.of(start), ImbalancePrice.class);
    }

    private static ImbalancePrice imbalancePrice(Instant start, Instant knownAt, Standing standing) {
        return new ImbalancePrice(start, knownAt, standing, 0, 50.0, 50.0, null, null, null, 0.0);
    }
}
