package io.headroom.backtest.basin;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.dp.BasinPlans;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.testing.TestFiles;
import io.headroom.plant.StepTariff;
import io.headroom.settings.testing.TestFleets;
import io.headroom.worker.internal.planning.KnownHorizon;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans IJmuiden for 48 hours from every day of the real years, each day starting a quarter-hour later. */
class RealYearsIT {
    private static final int STEPS = 48 * Quarters.PER_HOUR;
    private static final double LEVEL_M = -0.4;

    @ParameterizedTest
    @ValueSource(strings = {"nl-2017", "nl-2019", "nl-2023", "nl-2024", "nl-2025-02", "de-2017", "de-2019", "de-2024"})
    void everyDayGivesAPlanThatOnlyLeavesTheBandWhereEarlyPumpingWouldToo(String file) {
        FleetIndex fleet = TestFleets.read(TestFleets.shipped("ijmuiden-reference"));
        Asset station = fleet.definition().assets().get(0);
        SeriesSet data = year(file);
        Series prices = data.get(SeriesNames.DAY_AHEAD);
        for (long first = prices.firstQuarter(); first + STEPS <= prices.endQuarter(); first += Quarters.PER_DAY + 1) {
            var window = new KnownHorizon(fleet, station, data, first, STEPS);
            BasinProblem problem =
                    BasinProblem.of(station.modelAs(Basin.class), window.horizon(OptionalDouble.of(LEVEL_M)));
            List<BasinStep> plan = plan(problem);
            assertThat(plan).allSatisfy(step -> assertThat(step.endLevelM()).isGreaterThan(-0.501));
            if (highestM(plan) > -0.299) {
                List<StepTariff> early = IntStream.range(0, STEPS)
                        .mapToObj(step -> StepTariff.flat(step - 200))
                        .toList();
                assertThat(highestM(plan(BasinProblem.standalone(
                                problem.basin(),
                                problem.start(),
                                problem.stepS(),
                                problem.conditions(),
                                early,
                                0.0002,
                                problem.maxEndLevelM()))))
                        .as("from %s", problem.start())
                        .isGreaterThan(-0.301);
            }
        }
    }

    private static double highestM(List<BasinStep> plan) {
        return plan.stream().mapToDouble(BasinStep::endLevelM).max().orElseThrow();
    }

    private static List<BasinStep> plan(BasinProblem problem) {
        return BasinPlans.solveAndCheck(problem, BasinState.atRest(problem.basin(), LEVEL_M)).stream()
                .map(PlannedStep::step)
                .toList();
    }

    private static SeriesSet year(String name) {
        return SeriesFiles.read(List.of(TestFiles.realData("series/" + name + ".csv")), ZoneOffset.UTC);
    }
}
