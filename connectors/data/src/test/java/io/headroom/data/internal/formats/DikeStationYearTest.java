package io.headroom.data.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.settings.testing.ReaderFixtures;
import io.headroom.settings.testing.TestFleets;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class DikeStationYearTest {
    @Test
    void theDikeStationCopesWithARealYear() {
        SeriesSet year = SeriesFiles.read(List.of(ReaderFixtures.realSeries("de-2024.csv")), ZoneOffset.UTC);
        Basin basin = TestFleets.read(TestFleets.shipped("dike-station"))
                .definition()
                .assets()
                .get(0)
                .modelAs(Basin.class);
        Actuator actuator = basin.pumps().get(0);
        Series runoff = year.get(SeriesNames.RUNOFF);
        double levelM = 0.7;
        for (long quarter = runoff.firstQuarter(); quarter < runoff.endQuarter(); quarter++) {
            BoundaryConditions boundary = basin.boundarySources().at(year, quarter);
            double headM = basin.headM(levelM, boundary);
            double pumpedM3s = levelM > 0.7 ? actuator.modes().get(6).flowM3s(headM) : 0;
            levelM = basin.levelAfterM(levelM, boundary.inflowM3s() - pumpedM3s, Quarters.SECONDS);
            assertThat(headM).isBetween(actuator.minHeadM(), actuator.maxHeadM());
            assertThat(levelM).isBetween(0.6, 0.8);
        }
        assertThat(actuator.modes()).hasSize(7);
    }
}
