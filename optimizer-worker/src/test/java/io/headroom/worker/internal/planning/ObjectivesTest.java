package io.headroom.worker.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Horizon;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.testing.TestScenarios;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ObjectivesTest {
    private static final int STEPS = 192;
    private static final SeriesSet DATA = withCo2(TestScenarios.wetHours(48).data());

    @Test
    void eachObjectiveIsBestAtItsOwnMeasureAndAMixLiesBetween() {
        List<BasinStep> cost = plan(DATA, "objective=cost");
        List<BasinStep> energy = plan(DATA, "objective=energy");
        List<BasinStep> co2 = plan(DATA, "objective=co2");
        List<BasinStep> mix = plan(DATA, "objective={cost: 0.3, energy: 0.7}");
        assertThat(sum(mix, SeriesNames.DAY_AHEAD))
                .isStrictlyBetween(sum(cost, SeriesNames.DAY_AHEAD), sum(energy, SeriesNames.DAY_AHEAD));
        assertThat(mwh(mix)).isStrictlyBetween(mwh(energy), mwh(cost));
        assertThat(sum(co2, SeriesNames.CO2))
                .isLessThan(sum(cost, SeriesNames.CO2))
                .isLessThan(sum(energy, SeriesNames.CO2));
    }

    @Test
    void aSurchargeMakesEnergyCount() {
        assertThat(mwh(plan(DATA, "surcharge_eur_mwh=300"))).isLessThan(mwh(plan(DATA, "surcharge_eur_mwh=0")));
    }

    @Test
    void aPositionIsFollowedUnlessLeavingItPays() {
        List<BasinStep> bought = plan(DATA, "objective=energy");
        Map<String, Series> columns = new HashMap<>(DATA.columns());
        columns.put(
                "position_kw",
                Series.of(
                        TestScenarios.FIRST_QUARTER,
                        bought.stream().map(BasinStep::powerKw).toList()));
        var held = new SeriesSet("", columns);
        columns.put("buy_eur_mwh", shifted(300));
        columns.put("sell_eur_mwh", shifted(-300));
        double freeMwh = apartMwh(plan(held, "objective=cost"), bought);
        assertThat(apartMwh(plan(held, "objective=follow"), bought)).isLessThan(0.1 * freeMwh);
        assertThat(apartMwh(plan(new SeriesSet("", columns), "objective=cost"), bought))
                .isLessThan(0.1 * freeMwh);
    }

    private static List<BasinStep> plan(SeriesSet data, String setting) {
        Asset asset = TestFleets.read(TestFleets.shipped("ijmuiden-reference"), "assets.*.planning." + setting)
                .definition()
                .assets()
                .get(0);
        Horizon horizon = new KnownHorizon(
                        TestFleets.read(TestFleets.smallPool()), asset, data, TestScenarios.FIRST_QUARTER, STEPS)
                .horizon(OptionalDouble.of(-0.4));
        Basin basin = asset.modelAs(Basin.class);
        return BasinPlans.solveAndCheck(BasinProblem.of(basin, horizon), BasinState.atRest(basin, -0.4)).stream()
                .map(PlannedStep::step)
                .toList();
    }

    private static Series shifted(double eurMwh) {
        return Series.of(
                TestScenarios.FIRST_QUARTER,
                TestScenarios.FIRST_QUARTER + STEPS,
                quarter -> DATA.get(SeriesNames.DAY_AHEAD).at(quarter) + eurMwh);
    }

    private static double apartMwh(List<BasinStep> one, List<BasinStep> other) {
        return IntStream.range(0, STEPS)
                .mapToDouble(step ->
                        Math.abs(one.get(step).energyMwh() - other.get(step).energyMwh()))
                .sum();
    }

    private static double mwh(List<BasinStep> plan) {
        return plan.stream().mapToDouble(BasinStep::energyMwh).sum();
    }

    private static double sum(List<BasinStep> plan, String series) {
        return plan.stream()
                .mapToDouble(step -> step.energyMwh() * DATA.get(series).at(Quarters.of(step.start())))
                .sum();
    }

    /** Adds a carbon intensity that is unrelated to the price. */
    private static SeriesSet withCo2(SeriesSet data) {
        Map<String, Series> columns = new HashMap<>(data.columns());
        columns.put(
                SeriesNames.CO2,
                Series.of(
                        TestScenarios.FIRST_QUARTER,
                        TestScenarios.FIRST_QUARTER + STEPS,
                        quarter -> 300 + 250 * Math.sin(quarter / 11.0)));
        return new SeriesSet("", columns);
    }
}
