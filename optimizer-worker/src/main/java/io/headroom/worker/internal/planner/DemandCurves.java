package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.schemas.CurvePoint;
import java.util.ArrayList;
import java.util.List;

/** Derives from the water value how much power a basin would buy for one market product, at any price. */
public final class DemandCurves {
    /** One combination held throughout a product: its mean power, and what the rest of the horizon then costs. */
    public record ConstantLoad(double kw, double laterEur) {}

    private DemandCurves() {}

    /**
     * Returns the demand curve for consecutive steps of a plan, by falling price. The first point is the power that the
     * band requires at any price. Minimum run and rest times are ignored, because the day's starts are not yet fixed.
     */
    public static List<CurvePoint> of(WaterValue value, List<PlannedStep> product) {
        BasinProblem basinProblem = value.basinProblem;
        PumpCombinations pumpCombinations = value.pumps;
        int first = basinProblem.stepOf(product.get(0).basinStep().start());
        double[] pumpedM3 = new double[pumpCombinations.combinations.length];
        double[] kws = new double[pumpCombinations.combinations.length];
        double idleM3 = basinProblem
                .basin()
                .storageCurve()
                .volumeM3(product.get(0).from().levelM());
        double seconds = 0;
        var operatingPoints = new OperatingPoints(pumpCombinations);
        for (int i = 0; i < product.size(); i++) {
            BasinStep basinStep = product.get(i).basinStep();
            operatingPoints.evaluateAt(
                    basinProblem,
                    first + i,
                    basinProblem.basin().headM(product.get(i).from().levelM(), basinStep.boundary()));
            idleM3 += (basinStep.boundary().inflowM3s() - basinStep.gateM3s()) * basinStep.seconds();
            seconds += basinStep.seconds();
            for (int c = 0; c < kws.length; c++) {
                if (!Double.isNaN(operatingPoints.totalM3s[c])) {
                    pumpedM3[c] += operatingPoints.totalM3s[c] * basinStep.seconds();
                    kws[c] += operatingPoints.totalKw[c] * basinStep.seconds();
                }
            }
        }
        int last = first + product.size() - 1;
        List<ConstantLoad> holds = new ArrayList<>();
        for (int c = 0; c < kws.length; c++) {
            double laterEur = Double.POSITIVE_INFINITY;
            for (int state = 0; state < value.states.count(); state++) {
                laterEur = Math.min(
                        laterEur, value.costToGoEur(last, state, value.grids[last].position(idleM3 - pumpedM3[c])));
            }
            holds.add(new ConstantLoad(kws[c] / seconds, laterEur));
        }
        return lowerHull(holds, seconds / 3.6e6);
    }

    /**
     * Builds a demand curve from the lower convex hull of the loads. From the first load, it always moves on to the
     * higher load that saves most for each extra MWh.
     */
    public static List<CurvePoint> lowerHull(List<ConstantLoad> holds, double mwhPerKw) {
        List<CurvePoint> points = new ArrayList<>();
        for (ConstantLoad at = holds.get(0); ; ) {
            ConstantLoad next = null;
            double bestEurMwh = Double.NEGATIVE_INFINITY;
            for (ConstantLoad constantLoad : holds) {
                double savedEurMwh = (at.laterEur - constantLoad.laterEur) / ((constantLoad.kw - at.kw) * mwhPerKw);
                if (constantLoad.kw > at.kw + 1e-6 && savedEurMwh >= bestEurMwh) {
                    bestEurMwh = savedEurMwh;
                    next = constantLoad;
                }
            }
            if (next == null) {
                return points;
            }
            points.add(new CurvePoint(bestEurMwh, next.kw));
            at = next;
        }
    }
}
