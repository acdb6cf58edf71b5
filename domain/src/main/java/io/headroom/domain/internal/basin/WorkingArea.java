package io.headroom.domain.internal.basin;

import io.headroom.plant.ActuatorMode;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The flows and heads at which a freely throttled pump can run, and the power that it takes there. A whole station with
 * one fitted curve is described in the same way.
 *
 * @param minFlowsM3s curves of flow by head, of which the highest gives the minimum flow
 * @param maxFlowsM3s curves of flow by head, of which the lowest gives the maximum flow
 * @param powerSurfaces sums of terms, of which the highest gives the power in kW
 */
public record WorkingArea(List<Quadratic> minFlowsM3s, List<Quadratic> maxFlowsM3s, List<List<Term>> powerSurfaces)
        implements Serializable {

    /** {@code factor × flow^flowExponent × head^headExponent}. */
    public record Term(double factor, int flowExponent, int headExponent) implements Serializable {
        double at(double flowM3s, double headM) {
            double value = factor;
            for (int i = 0; i < flowExponent; i++) {
                value *= flowM3s;
            }
            for (int i = 0; i < headExponent; i++) {
                value *= headM;
            }
            return value;
        }
    }

    /**
     * Cuts the flow range into equal steps, and makes each a mode that is named for its share of the range. A flow of
     * zero gets no mode, since that is "off".
     */
    public List<ActuatorMode> modes(int steps) {
        int first = minFlowsM3s.stream().allMatch(new Quadratic(0, 0, 0)::equals) ? 1 : 0;
        return IntStream.rangeClosed(first, steps)
                .<ActuatorMode>mapToObj(step -> {
                    String percent = BigDecimal.valueOf(100.0 * step / steps)
                            .setScale(2, RoundingMode.HALF_UP)
                            .stripTrailingZeros()
                            .toPlainString();
                    return new ThrottledMode(percent + "%", (double) step / steps, this);
                })
                .toList();
    }

    double flowM3s(double share, double headM) {
        double least = 0;
        for (Quadratic curve : minFlowsM3s) {
            least = Math.max(least, curve.at(headM));
        }
        double most = Double.POSITIVE_INFINITY;
        for (Quadratic curve : maxFlowsM3s) {
            most = Math.min(most, curve.at(headM));
        }
        return most < least ? 0 : least + share * (most - least);
    }

    double powerKw(double flowM3s, double headM) {
        double highest = 0;
        for (List<Term> surface : powerSurfaces) {
            double sum = 0;
            for (Term term : surface) {
                sum += term.at(flowM3s, headM);
            }
            highest = Math.max(highest, sum);
        }
        return highest;
    }
}
