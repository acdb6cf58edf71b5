package io.headroom.worker.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.junit.jupiter.api.Test;

/** Plans of boilers and reservoirs that are pushed to their limits. */
class SinglePlanRequestTest {
    private static final long FLOOD_START = Quarters.of(Instant.parse("2024-03-31T22:00:00Z"));

    @Test
    void aBoilerWhoseDemandPassesItsCapacityHeatsFlatOutAndSaysWhatIsShort() {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("dairy-boiler"), "assets.*.draw.base_kw=110");
        SeriesSet data = TestScenarios.wetHours(48).data();

        Plan plan = new SinglePlanRequest(
                        fleet, fleet.asset("dairy-boiler"), data, TestScenarios.FIRST_QUARTER, 48, 60, null)
                .solve()
                .get(0);

        assertThat(plan.getShortfall())
                .contains("demand will pass capacity", "kWh of heat short", "under the hard limit");
        assertThat(plan.getSteps()).hasSize(48).allMatch(step -> step.getPowerKw() == 100);
    }

    @Test
    void aFloodBeyondTheGateIsMetByReleasingEarlyAndNoFasterThanTheCap() {
        List<PlanStep> steps = planLake(49, 960, 2.9, "assets.*.inflow={series: inflow_m3s, factor: 1.1}")
                .getSteps();

        assertThat(steps).hasSize(960).anyMatch(step -> step.getLevelM() < 2.8).allMatch(step -> step.getLevelM() <= 3);
        assertThat(IntStream.range(4, 960)
                        .mapToDouble(i -> outflowM3s(steps.get(i)) - outflowM3s(steps.get(i - 4)))
                        .max()
                        .orElseThrow())
                .isBetween(20.0, 25.5);
    }

    @Test
    void withItsTurbinesStillTheGateKeepsTheRiverAlive() {
        Plan plan = planLake(0, 96, 2.5, "assets.*.turbines.usual_mw=0");

        assertThat(plan.getSteps()).hasSize(96).allMatch(step -> outflowM3s(step) >= 4 && outflowM3s(step) < 5);
    }

    @Test
    void inflowBeyondCapacityOpensTheGateFullyAndIsStated() {
        Plan plan = planLake(30, 960, 2.5, "assets.*.inflow=400");

        assertThat(plan.getShortfallM3()).isGreaterThan(1e7);
        assertThat(plan.getSteps().get(500).getLimit()).isEqualTo(BindingLimit.CAPACITY);
    }

    /** Plans Lake Toke from a day of its flood, which has a second peak on day 55. */
    private static Plan planLake(int day, int steps, double startM, String override) {
        var spline = new SplineInterpolator().interpolate(new double[] {0, 10, 20, 30, 40, 50, 60, 70}, new double[] {
            30, 50, 150, 200, 210, 150, 80, 80
        });
        long end = FLOOD_START + 70 * Quarters.PER_DAY;
        Series inflow = Series.of(FLOOD_START, end, quarter -> {
            double days = (quarter - FLOOD_START + 0.5) / Quarters.PER_DAY;
            return spline.value(days) + 120 * Math.exp(-Math.pow((days - 55) / 1.5, 2) / 2);
        });
        var data = new SeriesSet(
                "flood",
                Map.of(SeriesNames.INFLOW, inflow, SeriesNames.DAY_AHEAD, Series.of(FLOOD_START, end, quarter -> 50)));
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("lake-toke"), override);
        return new SinglePlanRequest(
                        fleet,
                        fleet.asset("lake-toke"),
                        data,
                        FLOOD_START + day * Quarters.PER_DAY,
                        steps,
                        startM,
                        null)
                .solve()
                .get(0);
    }

    private static double outflowM3s(PlanStep step) {
        return step.getValues().get("outflow_m3s");
    }
}
