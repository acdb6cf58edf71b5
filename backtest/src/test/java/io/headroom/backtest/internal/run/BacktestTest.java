package io.headroom.backtest.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.LocalDate;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BacktestTest {
    @Test
    void spotIsCheaperThanLeastEnergyWhichUsesLessThanLocalControl() {
        Backtest.Result spot = twoWetDays(Strategy.SPOT);
        ReplayResult leastEnergy = twoWetDays(Strategy.LEAST_ENERGY).run().result();
        Backtest.Result local = twoWetDays(Strategy.LEVEL_CONTROL);

        assertThat(leastEnergy.costEur())
                .isEqualTo(spot.reference().result().costEur())
                .isEqualTo(local.reference().result().costEur());
        assertThat(spot.run().result().costEur()).isLessThan(leastEnergy.costEur());
        assertThat(leastEnergy.energyMwh()).isLessThan(local.run().result().energyMwh());
        assertThat(local.run().result().commands()).isZero();
    }

    @Test
    void aLongRunShowsItsProgress() {
        var text = new StringWriter();
        var clockMs = new AtomicLong();
        var backtest = new Backtest(
                TestFleets.read(TestFleets.smallPool()), Strategy.LEVEL_CONTROL, TestScenarios.wetHours(1));
        backtest.run(new ProgressPrinter(new PrintWriter(text), "run", backtest, () -> clockMs.getAndAdd(2_000)));
        assertThat(text.toString().lines()).containsExactly("run: 50%, at 2025-11-03, about 6 s left");
    }

    private static Backtest.Result twoWetDays(Strategy strategy) {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool());
        long first = fleet.market().firstQuarterOf(LocalDate.of(2025, 11, 4));
        Scenario scenario = Scenario.of(TestScenarios.wetHours(72).data(), first, first + 2 * Quarters.PER_DAY, true);
        return new Backtest(fleet, strategy, scenario).run(Replay.Listener.NONE);
    }
}
