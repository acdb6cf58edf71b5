package io.headroom.desk.internal.view;

import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.desk.testing.DeskFixture;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.plant.Band;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.Alarms;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FleetViewTest {
    private final DeskFixture desk = DeskFixture.smallPool();

    @BeforeEach
    void giveFourStationsAProblem() {
        Band band = desk.asset("s01").model().bands().at(START);
        Map<String, Double> unusualLevelsM = Map.of("s09", band.high() + 0.1, "s06", band.high());
        for (Asset asset : desk.readModel.fleet().definition().assets()) {
            desk.update(DeskFixture.reading(asset.id(), asset.id().equals("s08") ? -3_600 : 0)
                    .setLevelM(unusualLevelsM.getOrDefault(asset.id(), (band.low() + band.high()) / 2))
                    .build());
        }
        desk.update(Alarms.of(AlarmKind.NOT_FOLLOWING, "s07", START, "does not follow"));
    }

    @Test
    void theAssetsInTheWorstConditionComeFirst() {
        assertThat(FleetView.of(desk.readModel, "", 0, 5).assets())
                .extracting(AssetRow::id, AssetRow::condition)
                .containsExactly(
                        tuple("s09", AssetRow.Condition.OUTSIDE_BAND),
                        tuple("s08", AssetRow.Condition.NO_READING),
                        tuple("s07", AssetRow.Condition.ALARM),
                        tuple("s06", AssetRow.Condition.NEAR_LIMIT),
                        tuple("s01", AssetRow.Condition.SOUND));
    }

    @Test
    void aSearchMatchesEveryWordAndLeavesTheCountsOfTheWholeFleet() {
        FleetView page = FleetView.of(desk.readModel, "SOUND s1", 1, 1);

        assertThat(page.assets()).extracting(AssetRow::id).containsExactly("s11");
        assertThat(page.matching()).isEqualTo(3);
        assertThat(page.total()).isEqualTo(12);
        assertThat(page.conditions()).containsEntry(AssetRow.Condition.SOUND, 8);
    }
}
