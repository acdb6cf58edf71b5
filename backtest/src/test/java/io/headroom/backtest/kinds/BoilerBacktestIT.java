package io.headroom.backtest.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.testing.TestFiles;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LedgerEntry;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoilerBacktestIT {
    private static final FleetIndex DAIRY = TestFleets.read(TestFleets.shipped("dairy-boiler"));

    @ParameterizedTest
    @CsvSource({"2024-01-01, 2024-02-01, 1234, 6862", "2024-08-01, 2024-09-01, 747, 5862"})
    void aRealMonthCostsWithinThreePercentOfTheOptimum(String from, String to, double optimumEur, double flatKwh) {
        Scenario month = RecordedRun.ofFiles(DAIRY, List.of(TestFiles.realData("years/nl-2024.csv")), from, to, true);
        CompletableFuture<ReplayResult> reference = InMemoryReplay.startReferenceRun(DAIRY, month);
        ReplayResult run = InMemoryReplay.run(DAIRY, Strategy.SPOT, month, Replay.Listener.NONE);

        assertThat(run.costEur().doubleValue()).isBetween(optimumEur, 1.03 * optimumEur);
        assertThat(run.gaugeSummary(DAIRY.asset("dairy-boiler").model().gauge()).worstBreach())
                .isZero();
        assertThat(1000 * reference.join().energyMwh()).isCloseTo(flatKwh, Percentage.withPercentage(1));
    }

    @Test
    void theLedgerChargesVatAndStepsDownTheTiers() {
        FleetIndex tiered = TestFleets.read(
                TestFleets.shipped("dairy-boiler"),
                "assets.*.tariff.tax=[{eur_mwh: 100}, {from_mwh: 0.2, eur_mwh: 10}]");
        ReplayResult run = RecordedRun.of(tiered, Strategy.SPOT, RecordedRun.wetHours(72, true))
                .result();
        double taxEur = 100 * 0.2 + 10 * (run.energyMwh() - 0.2);
        assertThat(run.energyMwh()).isGreaterThan(0.5);
        assertThat(run.costEur().doubleValue())
                .isCloseTo(
                        taxEur - 1.21 * run.cashEur(LedgerEntry::getDayAheadEur).doubleValue(), within(1e-4));
    }

    @Test
    void aBoilerFollowsTheImbalancePriceByTheMinute() {
        RecordedRun run = RecordedRun.of(DAIRY, Strategy.ALL_MARKETS, RecordedRun.wetHours(48, false));
        Map<Long, Long> changesByQuarter = run.recordsOf(Command.class).stream()
                .filter(command -> !Quarters.isBoundary(command.getTime()))
                .collect(Collectors.groupingBy(command -> Quarters.of(command.getTime()), Collectors.counting()));
        assertThat(changesByQuarter.values()).anyMatch(changes -> changes >= 2);
        assertThat(run.result().stepsOutsideBand()).isZero();
    }

    @Test
    void inAPoolABoilerAnswersAtOnceAndDelivers(@TempDir Path dir) throws IOException {
        String boiler = Files.readString(TestFleets.shipped("dairy-boiler")).split("assets:\n", -1)[1];
        FleetIndex pool = TestFleets.read(
                Files.writeString(dir.resolve("pool.yaml"), Files.readString(TestFleets.smallPool()) + boiler));
        RecordedRun run = RecordedRun.of(pool, Strategy.ALL_MARKETS, RecordedRun.wetHours(36, false));
        assertThat(run.recordsOf(Ladder.class).stream()
                        .filter(ladder -> ladder.getAssetId().equals("dairy-boiler"))
                        .flatMap(ladder -> ladder.getSteps().stream())
                        .flatMap(step -> step.getRungs().stream()))
                .isNotEmpty()
                .allMatch(rung -> rung.getResponseS() == 0);
        assertThat(run.recordsOf(Command.class))
                .anyMatch(command -> command.getAssetId().equals("dairy-boiler") && command.getAfrrKw() != 0);
        assertThat(run.result().stepsOutsideBand()).isZero();
    }
}
