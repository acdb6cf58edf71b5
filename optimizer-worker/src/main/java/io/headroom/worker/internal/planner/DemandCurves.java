package io.headroom.worker.internal.planner;

import io.headroom.domain.internal.basin.Step;
import io.headroom.schemas.CurvePoint;
import java.util.ArrayList;
import java.util.List;

/** Derives from the water value how much power a basin would buy for one market product, at any price. */
public final class DemandCurves {
    /** One combination held throughout a product: its mean power, and what the rest of the horizon then costs. */
    public record Hold(double kw, double laterEur) {}

    private DemandCurves() {}

    /**
     * Returns the demand curve for consecutive steps of a plan, by falling price. The first point is the power that the
     * band requires at any price. Minimum run and rest times are ignored, because the day's starts are not yet fixed.
     */
    public static List<CurvePoint> of(WaterValue value, List<PlannedStep> product) {
        Problem problem = value.problem;
        Station station = value.station;
        int first = problem.stepOf(product.get(0).step().start());
        double[] pumpedM3 = new double[station.combinations.length];
        double[] kws = new double[station.combinations.length];
        double idleM3 = problem.basin().storage().volumeM3(product.get(0).from().levelM());
        double seconds = 0;
        var duty = new Duty(station);
        for (int i = 0; i < product.size(); i++) {
            Step step = product.get(i).step();
            duty.set(
                    problem,
                    first + i,
                    problem.basin().headM(product.get(i).from().levelM(), step.weather()));
            idleM3 += (step.weather().inflowM3s() - step.gateM3s()) * step.seconds();
            seconds += step.seconds();
            for (int c = 0; c < kws.length; c++) {
                if (!Double.isNaN(duty.totalM3s[c])) {
                    pumpedM3[c] += duty.totalM3s[c] * step.seconds();
                    kws[c] += duty.totalKw[c] * step.seconds();
                }
            }
        }
        int last = first + product.size() - 1;
        List<Hold> holds = new ArrayList<>();
        for (int c = 0; c < kws.length; c++) {
            double laterEur = Double.POSITIVE_INFINITY;
            for (int state = 0; state < value.states.count(); state++) {
                laterEur =
                        Math.min(laterEur, value.after(last, state, value.grids[last].position(idleM3 - pumpedM3[c])));
            }
            holds.add(new Hold(kws[c] / seconds, laterEur));
        }
        return lowerHull(holds, seconds / 3.6e6);
    }

    /**
     * Builds a demand curve from the lower convex hull of the loads. From the first load, it always moves on to the
     * higher load that saves most for each extra MWh.
     */
    public static List<CurvePoint> lowerHull(List<Hold> holds, double mwhPerKw) {
        List<CurvePoint> points = new ArrayList<>();
        for (Hold at = holds.get(0); ; ) {
            Hold next = null;
            double bestEurMwh = Double.NEGATIVE_INFINITY;
            for (Hold hold : holds) {
                double savedEurMwh = (at.laterEur - hold.laterEur) / ((hold.kw - at.kw) * mwhPerKw);
                if (hold.kw > at.kw + 1e-6 && savedEurMwh >= bestEurMwh) {
                    bestEurMwh = savedEurMwh;
                    next = hold;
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
