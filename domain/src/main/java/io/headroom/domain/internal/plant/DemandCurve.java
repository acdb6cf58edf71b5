package io.headroom.domain.internal.plant;

import io.headroom.plant.Trajectory;
import java.util.ArrayList;
import java.util.List;

/**
 * Works out how much power a plant would buy at any price. It compares constant powers by what the rest of the horizon
 * costs after each.
 */
public final class DemandCurve {
    /** At or under this price, the plant buys this much power. */
    public record Point(double eurMwh, double kw) {}

    private DemandCurve() {}

    /**
     * The curve by falling price, which is the lower convex hull of the powers: from the lowest power, it always moves on
     * to the higher one that saves most for each extra MWh.
     *
     * @param mwhPerKw the energy that one kW takes while a power is held
     */
    public static List<Point> of(List<Trajectory.ConstantPower> powers, double mwhPerKw) {
        List<Point> points = new ArrayList<>();
        Trajectory.ConstantPower from = powers.isEmpty() ? null : powers.get(0);
        while (from != null) {
            Trajectory.ConstantPower next = null;
            double bestEurMwh = Double.NEGATIVE_INFINITY;
            for (Trajectory.ConstantPower option : powers) {
                double savedEurMwh =
                        (from.costToGoEur() - option.costToGoEur()) / ((option.kw() - from.kw()) * mwhPerKw);
                if (option.kw() > from.kw() + 1e-6 && savedEurMwh >= bestEurMwh) {
                    bestEurMwh = savedEurMwh;
                    next = option;
                }
            }
            if (next != null) {
                points.add(new Point(bestEurMwh, next.kw()));
            }
            from = next;
        }
        return points;
    }
}
