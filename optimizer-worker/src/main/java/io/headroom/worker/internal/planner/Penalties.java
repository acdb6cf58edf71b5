package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;

/**
 * What it costs a plan to leave its band. The rates scale with the problem's own prices, so no price can outbid them.
 */
final class Penalties {

    private static final double OVER_DEAREST_PRICE = 100;
    private static final double LEAST_DEAREST_EUR_MWH = 500;

    /** A plan can always avoid pumping below the band, so doing it must not pay even when it softens a storm. */
    private static final double LOW_OVER_HIGH = 1_000;

    /** The penalty for each m³ above the band, in each step. */
    final double highEurM3;

    /** The penalty for stopping a pump within its minimum run, which only a rating may force. */
    final double earlyStopEur;

    private final Problem problem;
    private final double cautionEurM3;

    Penalties(Problem problem) {
        this.problem = problem;
        double dearestEurMwh = LEAST_DEAREST_EUR_MWH;
        double headM = 0;
        for (int step = 0; step < problem.steps(); step++) {
            Tariff tariff = problem.tariffs().get(step);
            dearestEurMwh =
                    Math.max(dearestEurMwh, Math.max(Math.abs(tariff.buyEurMwh()), Math.abs(tariff.sellEurMwh())));
            headM = Math.max(
                    headM,
                    problem.basin()
                            .headM(
                                    problem.bandAfter(step).lowM(),
                                    problem.weather().get(step)));
        }
        double mostKw = problem.basin().mostPowerKw(headM);
        double followEurMwh = 2
                * mostKw
                / 1000
                * problem.tariffs().stream()
                        .mapToDouble(Tariff::followEurMw2h)
                        .max()
                        .orElse(0);
        double mwhPerM3 = liftMwhPerM3(problem.basin(), headM);
        highEurM3 = OVER_DEAREST_PRICE * (dearestEurMwh + followEurMwh) * mwhPerM3;
        cautionEurM3 = problem.cautionEurMwh() * mwhPerM3;
        earlyStopEur = dearestEurMwh * mostKw / 1000;
    }

    /** Whether a price of stored water is so high that it comes from a penalty rather than from the markets. */
    boolean isAtStake(double eurM3) {
        return Math.abs(eurM3) > highEurM3 / OVER_DEAREST_PRICE * 2;
    }

    /** Fills {@code eur} with the penalty for ending the step at each node. */
    void after(int step, Grid grid, double[] eur) {
        Storage storage = problem.basin().storage();
        Band band = problem.bandAfter(step);
        double lowM3 = storage.volumeM3(band.lowM());
        double highM3 = storage.volumeM3(band.highM());
        double zoneM3 = highM3
                - storage.volumeM3(band.narrowedBy(problem.cautionM()[step]).highM());
        double cautionEurM6 = zoneM3 > 0 ? cautionEurM3 / zoneM3 : 0;
        for (int node = 0; node < eur.length; node++) {
            double volumeM3 = grid.volumeM3(node);
            double outsideM3 = Math.max(volumeM3 - highM3, LOW_OVER_HIGH * (lowM3 - volumeM3));
            double inZoneM3 = Math.max(0, Math.min(zoneM3, volumeM3 - highM3 + zoneM3));
            // Rounding puts the nodes on the band's limits slightly outside it, hence the tolerance.
            eur[node] =
                    (outsideM3 > 1e-5 * grid.cellM3 ? highEurM3 * outsideM3 : 0) + cautionEurM6 * inZoneM3 * inZoneM3;
        }
        Guide guide = problem.guide();
        if (guide != null) {
            double guideM3 = storage.volumeM3(Math.max(band.lowM(), Math.min(band.highM(), guide.levelM()[step])));
            Arrays.setAll(eur, node -> eur[node] + guide.costEur(step, grid.volumeM3(node) - guideM3));
        }
    }

    /**
     * Clamps the slopes in the two end cells of a step's costs, because those slopes are extrapolated beyond the grid.
     * A jump that happens to fall in an end cell must neither make a flood look cheap nor grow from step to step.
     */
    void boundEnds(int step, Grid grid, double[] eur) {
        double cellEur = highEurM3 * grid.cellM3;
        double stepsLeft = problem.steps() - step + 1;
        int top = eur.length - 1;
        eur[top] = eur[top - 1] + Math.max(cellEur, Math.min(stepsLeft * cellEur, eur[top] - eur[top - 1]));
        eur[0] = eur[1]
                + Math.max(LOW_OVER_HIGH * cellEur, Math.min(stepsLeft * LOW_OVER_HIGH * cellEur, eur[0] - eur[1]));
    }

    /**
     * Returns the most energy for each m³ that any pump takes in its strongest mode. The result is at least the energy
     * of lifting a m³ by one metre.
     */
    private static double liftMwhPerM3(Basin basin, double headM) {
        double worstKwPerM3s = Gate.GRAVITY_M_S2;
        for (Pump pump : basin.pumps()) {
            double head = Math.max(pump.minHeadM(), Math.min(pump.maxHeadM(), headM));
            PumpMode top = Collections.max(pump.modes(), Comparator.comparingDouble(mode -> mode.flowM3s(head)));
            if (top.flowM3s(head) > 0) {
                worstKwPerM3s = Math.max(worstKwPerM3s, top.powerKw(head) / top.flowM3s(head));
            }
        }
        return worstKwPerM3s / 3.6e6;
    }
}
