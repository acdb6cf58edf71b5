package io.headroom.worker.internal.planning.basin.network;

import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The volumes that a station could lift, and their prices, if each pump could run at any fraction of its flow. */
final class PumpSupplyCurve {
    private static final int SLICES = 3;

    /** A volume that can be lifted at one price. */
    record Segment(double m3, double eurM3) {}

    private PumpSupplyCurve() {}

    /**
     * Returns the segments of one step, within the station's limits. Each pump gives one segment for its most efficient
     * mode, and one for the extra flow of its strongest mode.
     */
    static List<Segment> inStep(BasinProblem problem, int step, double headM) {
        List<double[]> increments = new ArrayList<>();
        for (Actuator pump : problem.basin().pumps()) {
            List<ActuatorMode> able = IntStream.range(0, pump.modes().size())
                    .filter(mode -> pump.canRun(mode, headM) && !problem.isOutOfService(pump, step))
                    .mapToObj(pump.modes()::get)
                    .toList();
            if (!able.isEmpty()) {
                ActuatorMode lean = Collections.min(
                        able, Comparator.comparingDouble(mode -> mode.powerKw(headM) / mode.flowM3s(headM)));
                ActuatorMode strong = Collections.max(able, Comparator.comparingDouble(mode -> mode.flowM3s(headM)));
                increments.add(new double[] {lean.flowM3s(headM), lean.powerKw(headM)});
                increments.add(new double[] {
                    strong.flowM3s(headM) - lean.flowM3s(headM), strong.powerKw(headM) - lean.powerKw(headM)
                });
            }
        }
        increments.removeIf(increment -> increment[0] <= 0);
        increments.sort(Comparator.comparingDouble(increment -> increment[1] / increment[0]));
        double leftM3s = problem.basin().maxPumpedM3s();
        double leftKw = problem.limitKw();
        List<Segment> offers = new ArrayList<>();
        for (double[] increment : increments) {
            double share =
                    Math.max(0, Math.min(1, Math.min(leftM3s / increment[0], leftKw / Math.max(1e-9, increment[1]))));
            leftM3s -= share * increment[0];
            leftKw -= share * increment[1];
            offers.add(new Segment(
                    share * increment[0] * Quarters.SECONDS,
                    problem.tariffs().get(step).midEurMwh() * increment[1] / increment[0] / 3.6e6));
        }
        return offers;
    }

    /** Merges the segments into a few slices of similar volume, cheapest first. */
    static List<Segment> mergeIntoSlices(List<Segment> offers) {
        double sliceM3 = offers.stream().mapToDouble(Segment::m3).sum() / SLICES;
        List<Segment> slices = new ArrayList<>();
        double m3 = 0;
        double eur = 0;
        for (Segment segment : offers.stream()
                .sorted(Comparator.comparingDouble(Segment::eurM3))
                .toList()) {
            if (m3 >= sliceM3 && m3 > 0) {
                slices.add(new Segment(m3, eur / m3));
                m3 = 0;
                eur = 0;
            }
            m3 += segment.m3;
            eur += segment.m3 * segment.eurM3;
        }
        if (m3 > 0) {
            slices.add(new Segment(m3, eur / m3));
        }
        return slices;
    }

    /** Returns the price averaged over the volume of all segments, or NaN if they have no volume. */
    static double meanEurM3(List<Segment> offers) {
        return offers.stream()
                        .mapToDouble(segment -> segment.m3 * segment.eurM3)
                        .sum()
                / offers.stream().mapToDouble(Segment::m3).sum();
    }
}
