package io.headroom.backtest.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.backtest.internal.run.Backtest;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.testing.TestFiles;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuiltInStudyIT {
    @TempDir
    Path dir;

    @Test
    void aHigherSeaTakesMoreEnergy() {
        ResultTable table =
                onTwoWetDays(BuiltInStudy.SEA_LEVEL).withPerfectForesight().runStudy();

        assertThat(column(table, "reference energy, MWh")).hasSize(3).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void moreWeightOnEnergySavesEnergyAndCostsMoney() {
        ResultTable table = onTwoWetDays(BuiltInStudy.WEIGHT).runStudy();
        List<Double> energyMwh = column(table, "energy, MWh");
        List<Double> costEur = column(table, "cost, EUR");

        assertThat(energyMwh.get(6)).isLessThan(energyMwh.get(0));
        assertThat(costEur.get(6)).isGreaterThan(costEur.get(0));
    }

    @Test
    void theHorizonChangesTheCost() {
        assertThat(Set.copyOf(column(onTwoWetDays(BuiltInStudy.HORIZON).runStudy(), "cost, EUR")))
                .hasSizeGreaterThan(1);
    }

    @Test
    void activationOddsCountTheDaysOnWhichABidIsReachedForLongEnough() throws IOException {
        var text = new StringBuilder("time,day_ahead_eur_mwh,surplus_eur_mwh,afrr_down_eur_mwh\n");
        long first = Quarters.of(Instant.parse("2025-11-03T23:00:00Z"));
        // Two quarter-hours at -60 end the first day, and one at -10 begins the second.
        for (int i = 0; i < 192; i++) {
            text.append("%s,50,50,%s\n"
                    .formatted(Quarters.start(first + i), i == 94 || i == 95 ? "-60" : i == 96 ? "-10" : ""));
        }
        Path series = Files.writeString(dir.resolve("odds.csv"), text);

        ResultTable odds = OneFileContext.of(BuiltInStudy.ACTIVATION_ODDS, series, "2025-11-04", "2025-11-06")
                .runStudy();

        assertThat(column(odds, "15 min, %")).containsExactly(0.0, 0.0, 0.0, 0.0, 0.0, 50.0, 50.0, 100.0, 100.0, 100.0);
        assertThat(column(odds, "30 min, %")).containsExactly(0.0, 0.0, 0.0, 0.0, 0.0, 50.0, 50.0, 50.0, 50.0, 50.0);
        assertThat(column(odds, "45 min, %")).containsOnly(0.0);
    }

    @Test
    void poolingAddsTheSmallActivations() {
        Path series = TestFiles.realData("series/nl-2024.csv");

        List<Double> earnedEur = column(
                OneFileContext.of(BuiltInStudy.AFRR_ESTIMATE, series, "2024-05-20", "2024-05-30")
                        .runStudy(),
                "earned, EUR");

        assertThat(earnedEur.get(0)).isPositive().isLessThan(earnedEur.get(1));
    }

    @Test
    void thePapersYearsChargeTheReferenceTheFuturesPrice() {
        var context = OneFileContext.of(
                BuiltInStudy.PAPER_YEARS, TestFiles.realData("series/nl-2019.csv"), "2019-01-01", "2019-01-08");
        Backtest.Result alone = context.prepare(Map.of()).run(Replay.Listener.NONE);
        double referenceEur = 47.31 * alone.reference().result().energyMwh();

        assertThat(column(context.runStudy(), "cost ratio at futures").get(0))
                .isCloseTo(alone.run().result().costEur().doubleValue() / referenceEur, within(1e-4));
    }

    @Test
    void theDefaultPriceModelScoresBest() {
        ResultTable scores = OneFileContext.of(
                        BuiltInStudy.FORECASTS, TestFiles.realData("series/nl-2023.csv"), "2023-09-01", "2023-11-01")
                .runStudy();

        assertThat(column(scores, "MAE, EUR/MWh")).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(scores.rows().get(2).get(0))
                .isEqualTo(ForecastModels.DEFAULT.prices().label());
    }

    private OneFileContext onTwoWetDays(BuiltInStudy study) {
        Path series = TestScenarios.writeCsv(TestScenarios.wetHours(72).data(), dir.resolve("wet.csv"));
        return OneFileContext.of(study, series, "2025-11-04", "2025-11-06");
    }

    private static List<Double> column(ResultTable table, String title) {
        int index =
                table.columns().stream().map(ResultTable.Column::title).toList().indexOf(title);
        return table.rows().stream()
                .map(row -> ResultTable.numberOf(row.get(index)))
                .toList();
    }
}
