package io.headroom.domain.internal.basin;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.Outage;
import io.headroom.plant.RunRules;
import io.headroom.plant.SeriesSource;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PlanCheckTest {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
    private static final BoundaryConditions LIFTING = new BoundaryConditions(0, 1, 0);

    /** One pump lowers this basin by 1 cm in a quarter-hour, on 10 kW. */
    private static Basin basin(List<Outage> outages) {
        var mode = new CurveMode("on", new Quadratic(1, 0, 0), new Quadratic(10, 0, 0));
        var pump = new Actuator("1", List.of(mode), 0, 2, new RunRules(0, 1_800, 1_800, 0), outages);
        return new Basin(
                StorageCurve.ofArea(90_000),
                BandCalendar.allYear(new Band(-1, 1, 0)),
                0,
                List.of(pump),
                Double.POSITIVE_INFINITY,
                Double.NEGATIVE_INFINITY,
                Gate.drowned(1, 1, 0.16, 0.12),
                new BoundarySources(SeriesSource.constant(0), SeriesSource.constant(1), null),
                new StartStopLevels(0.5, -0.5));
    }

    @Test
    void aSoundPlanPasses() {
        assertThat(fault(on(0, -0.01), on(1, -0.02), off(2, -0.02), off(3, -0.02), on(4, -0.03)))
                .isEmpty();
    }

    @Test
    void runTimesAreHeld() {
        assertThat(fault(on(0, -0.01), off(1, -0.01)))
                .get()
                .asString()
                .contains("00:15", "pump 1 stops before its minimum run time");
        assertThat(fault(on(0, -0.01), on(1, -0.02), off(2, -0.02), on(3, -0.03)))
                .get()
                .asString()
                .contains("minimum rest");
    }

    @Test
    void aHeadLimitOverrulesTheRunTime() {
        var surge = new BoundaryConditions(0, 3, 0);
        assertThat(fault(on(0, -0.01), step(1, surge, Actuator.OFF, 0, 0, -0.01)))
                .isEmpty();
        assertThat(fault(on(0, -0.01), step(1, surge, 0, 0, 10, -0.02)))
                .get()
                .asString()
                .contains("runs at a head of 3.01");
    }

    @Test
    void wrongPhysicsIsFound() {
        assertThat(fault(on(0, -0.012))).get().asString().contains("the level ends at -0.01");
        assertThat(fault(step(0, LIFTING, 0, 0, 9, -0.01))).get().asString().contains("would take 10.0 kW");
        assertThat(fault(step(0, LIFTING, Actuator.OFF, 0.5, 0, -0.005)))
                .get()
                .asString()
                .contains("the gate cannot pass");
        assertThat(fault(off(0, Double.NaN))).isPresent();
    }

    @Test
    void outagesAndTheGridLimitAreHeld() {
        Basin out = basin(List.of(new Outage(START.plusSeconds(600), START.plusSeconds(700))));
        assertThat(BasinScheduleCheck.firstFault(out, 100, BasinState.atRest(out, 0), List.of(on(0, -0.01))))
                .get()
                .asString()
                .contains("outage");
        assertThat(BasinScheduleCheck.firstFault(basin(List.of()), 9, BasinState.atRest(out, 0), List.of(on(0, -0.01))))
                .get()
                .asString()
                .contains("power limit");
    }

    private static Optional<String> fault(BasinStep... steps) {
        Basin basin = basin(List.of());
        return BasinScheduleCheck.firstFault(basin, 100, BasinState.atRest(basin, 0), List.of(steps));
    }

    private static BasinStep on(int index, double endLevelM) {
        return step(index, LIFTING, 0, 0, 10, endLevelM);
    }

    private static BasinStep off(int index, double endLevelM) {
        return step(index, LIFTING, Actuator.OFF, 0, 0, endLevelM);
    }

    private static BasinStep step(
            int index, BoundaryConditions boundary, int mode, double gateM3s, double powerKw, double endLevelM) {
        return new BasinStep(
                START.plusSeconds(900L * index), 900, boundary, new int[] {mode}, gateM3s, powerKw, endLevelM);
    }
}
