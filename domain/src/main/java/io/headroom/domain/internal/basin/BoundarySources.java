package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.SeriesValues;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The series that give a basin's inflow, outer level and wind. */
public record BoundarySources(
        SeriesSource inflowM3s,
        SeriesSource outerLevelM,
        @Nullable WindSetUp wind) implements Serializable {

    public List<String> seriesNames() {
        return Stream.concat(
                        Stream.of(inflowM3s.series(), outerLevelM.series()).filter(Objects::nonNull),
                        wind == null ? Stream.empty() : Stream.of(SeriesNames.WIND_SPEED, SeriesNames.WIND_DIRECTION))
                .toList();
    }

    public BoundaryConditions at(SeriesValues data, long quarter) {
        return new BoundaryConditions(
                inflowM3s.at(data, quarter), outerLevelM.at(data, quarter), WindSetUp.heightM(wind, data, quarter));
    }
}
