package io.headroom.backtest.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Trigger;
import java.util.Collections;
import org.junit.jupiter.api.Test;

/** Tests the forecast margin: how the uncertainty that a forecast states changes the outlook and the plan. */
class ForecastMarginTest {
    @Test
    void theMarginMatchesTheStatedError() {
        assertThat(outlook(0, 0).getCautionM()).containsOnly(0.0);
        double small = outlook(0, 0.02).getCautionM().get(40);
        assertThat(small).isPositive();
        assertThat(outlook(0, 0.04).getCautionM().get(40)).isCloseTo(2 * small, within(1e-9));
    }

    @Test
    void anUnsureOuterLevelCountsOnlyWhileThereIsWaterToLetOut() {
        assertThat(withUnsureSea(0).getCautionM()).containsOnly(0.0);
        assertThat(withUnsureSea(0.3).getCautionM().get(40)).isPositive();
    }

    @Test
    void aCautiousStationStaysFurtherUnderTheTopOfItsBand() {
        assertThat(highestM(100)).isLessThan(highestM(0) - 0.01);
    }

    @Test
    void aUsersForecastOfImbalancePricesSetsWhatADeviationCosts() {
        PipelineRig rig = PipelineRig.inMemory();
        rig.send(forecast(SeriesNames.SHORTAGE, 140, 0), forecast(SeriesNames.SURPLUS, 49, 0));
        Outlook outlook = first(rig);
        assertThat(outlook.getBuyEurMwh().get(10)).isEqualTo(140);
        // A plan must never deviate for profit, so the selling price is held 5 EUR/MWh below the day-ahead price.
        assertThat(outlook.getSellEurMwh().get(10)).isEqualTo(45);
    }

    private static double highestM(double cautionEurMwh) {
        PipelineRig rig = PipelineRig.inMemory("assets.*.planning.caution_eur_mwh=" + cautionEurMwh);
        rig.send(forecast(SeriesNames.RUNOFF, 0.3, 0.1));
        return TestRecords.ofType(rig.advanceTo(0), Plan.class).get(0).getSteps().stream()
                .mapToDouble(PlanStep::getLevelM)
                .max()
                .orElseThrow();
    }

    private static Outlook withUnsureSea(double runoffMmH) {
        PipelineRig rig = PipelineRig.inMemory("assets.*.outer_level=sea_level_m");
        rig.send(forecast(SeriesNames.RUNOFF, runoffMmH, 0), forecast(SeriesNames.SEA_LEVEL, 2.5, 0.2));
        return first(rig);
    }

    private static Outlook outlook(double runoffMmH, double sigmaMmH) {
        PipelineRig rig = PipelineRig.inMemory();
        rig.send(forecast(SeriesNames.RUNOFF, runoffMmH, sigmaMmH));
        return first(rig);
    }

    private static Outlook first(PipelineRig rig) {
        return TestRecords.ofType(rig.advanceTo(0), Trigger.class).get(0).getOutlook();
    }

    private static Forecast forecast(String series, double value, double sigma) {
        return new Forecast(
                series,
                ForecastSource.USER,
                PipelineRig.START,
                PipelineRig.START.plusMillis(5),
                Collections.nCopies(192, value),
                Collections.nCopies(192, sigma));
    }
}
