package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.StepTariff;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;

/**
 * What it costs a plan to leave its band. The rates scale with the problem's own prices, so no price can outbid them.
 */
final class BandPenalties {

    private static final double PENALTY_TO_PRICE_RATIO = 100;
    private static final double MIN_PEAK_PRICE_EUR_MWH = 500;

    /** A plan can always avoid pumping below the band, so doing it must not pay even when it softens a storm. */
    private static final double BELOW_TO_ABOVE_RATIO = 1_000;

    /** The penalty for each m³ above the band, in each step. */
    final double aboveBandEurM3;

    /** The penalty for stopping a pump within its minimum run, which only a rating may force. */
    final double earlyStopEur;

    private final BasinProblem problem;
    private final double forecastMarginEurM3;

    BandPenalties(BasinProblem problem) {
        this.problem = problem;
        double dearestEurMwh = MIN_PEAK_PRICE_EUR_MWH;
        double headM = 0;
        for (int step = 0; step < problem.steps(); step++) {
            StepTariff tariff = problem.tariffs().get(step);
            dearestEurMwh =
                    Math.max(dearestEurMwh, Math.max(Math.abs(tariff.buyEurMwh()), Math.abs(tariff.sellEurMwh())));
            headM = Math.max(
                    headM,
                    problem.basin()
                            .headM(
                                    problem.bandAfter(step).low(),
                                    problem.conditions().get(step)));
        }
        double maxKw = problem.basin().maxPowerKw(headM);
        double followEurMwh = 2
                * maxKw
                / 1000
                * problem.tariffs().stream()
                        .mapToDouble(StepTariff::followEurMw2h)
                        .max()
                        .orElse(0);
        double mwhPerM3 = liftMwhPerM3(problem.basin(), headM);
        aboveBandEurM3 = PENALTY_TO_PRICE_RATIO * (dearestEurMwh + followEurMwh) * mwhPerM3;
        forecastMarginEurM3 = problem.forecastMarginEurMwh() * mwhPerM3;
        earlyStopEur = dearestEurMwh * maxKw / 1000;
    }

    /** Whether a price of stored water is so high that it comes from a penalty rather than from the markets. */
    boolean isPenaltyPrice(double eurM3) {
        return Math.abs(eurM3) > aboveBandEurM3 / PENALTY_TO_PRICE_RATIO * 2;
    }

    /** Fills {@code eur} with the penalty for ending the step at each node. */
    void fillPenaltiesAfter(int step, VolumeGrid grid, double[] eur) {
        StorageCurve storage = problem.basin().storage();
        Band band = problem.bandAfter(step);
        double lowM3 = storage.volumeM3(band.low());
        double highM3 = storage.volumeM3(band.high());
        double zoneM3 = highM3
                - storage.volumeM3(
                        band.narrowedBy(problem.forecastMarginM()[step]).high());
        double cautionEurM6 = zoneM3 > 0 ? forecastMarginEurM3 / zoneM3 : 0;
        for (int node = 0; node < eur.length; node++) {
            double volumeM3 = grid.volumeM3(node);
            double outsideM3 = Math.max(volumeM3 - highM3, BELOW_TO_ABOVE_RATIO * (lowM3 - volumeM3));
            double inZoneM3 = Math.max(0, Math.min(zoneM3, volumeM3 - highM3 + zoneM3));
            // Rounding puts the nodes on the band's limits slightly outside it, hence the tolerance.
            eur[node] = (outsideM3 > 1e-5 * grid.cellM3 ? aboveBandEurM3 * outsideM3 : 0)
                    + cautionEurM6 * inZoneM3 * inZoneM3;
        }
        CouplingCosts couplingCosts = problem.coupling();
        if (couplingCosts != null) {
            double guideM3 = storage.volumeM3(
                    Math.max(band.low(), Math.min(band.high(), couplingCosts.levelM()[step])));
            Arrays.setAll(eur, node -> eur[node] + couplingCosts.costEur(step, grid.volumeM3(node) - guideM3));
        }
    }

    /**
     * Clamps the slopes in the two end cells of a step's costs, because those slopes are extrapolated beyond the grid.
     * A jump that happens to fall in an end cell must neither make a flood look cheap nor grow from step to step.
     */
    void clampEndSlopes(int step, VolumeGrid grid, double[] eur) {
        double cellEur = aboveBandEurM3 * grid.cellM3;
        double stepsLeft = problem.steps() - step + 1;
        int top = eur.length - 1;
        eur[top] = eur[top - 1] + Math.max(cellEur, Math.min(stepsLeft * cellEur, eur[top] - eur[top - 1]));
        eur[0] = eur[1]
                + Math.max(
                        BELOW_TO_ABOVE_RATIO * cellEur,
                        Math.min(stepsLeft * BELOW_TO_ABOVE_RATIO * cellEur, eur[0] - eur[1]));
    }

    /**
     * Returns the most energy for each m³ that any pump takes in its strongest mode. The result is at least the energy
     * of lifting a m³ by one metre.
     */
    private static double liftMwhPerM3(Basin basin, double headM) {
        double worstKwPerM3s = Gate.GRAVITY_M_S2;
        for (Actuator pump : basin.pumps()) {
            double head = Math.max(pump.minHeadM(), Math.min(pump.maxHeadM(), headM));
            ActuatorMode top = Collections.max(pump.modes(), Comparator.comparingDouble(mode -> mode.flowM3s(head)));
            if (top.flowM3s(head) > 0) {
                worstKwPerM3s = Math.max(worstKwPerM3s, top.powerKw(head) / top.flowM3s(head));
            }
        }
        return worstKwPerM3s / 3.6e6;
    }
}
