package io.headroom.domain.internal.market;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import java.util.List;

/** The Dutch rule for imbalance prices, applied to the balance delta samples that a quarter-hour has so far. */
public final class ImbalanceRule {
    /** A balance delta of this size halves the chance that the TSO still activates the other direction. */
    private static final double HALVING_MW = 80;

    /** What the TSO has activated at one moment. A price is NaN if nothing is activated in that direction. */
    public record Sample(double upMw, double downMw, double upEurMwh, double downEurMwh, double midEurMwh) {
        double deltaMw() {
            return upMw - downMw;
        }
    }

    /**
     * The regulation state and prices of the quarter-hour, if nothing else is activated in it.
     *
     * @param state the regulation state: 0 for none, 1 for upward, -1 for downward, 2 for both directions
     * @param upEurMwh NaN if nothing was activated upward
     */
    public record Result(
            int state,
            double shortageEurMwh,
            double surplusEurMwh,
            double upEurMwh,
            double downEurMwh,
            double midEurMwh) {}

    private ImbalanceRule() {}

    /** Applies the rule. There must be at least one sample, and the samples must be in order of time. */
    public static Result apply(List<Sample> samples, boolean dualPricing) {
        double up = samples.stream()
                .mapToDouble(Sample::upEurMwh)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
        double down = samples.stream()
                .mapToDouble(Sample::downEurMwh)
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        double mid = samples.get(samples.size() - 1).midEurMwh();
        int state = Double.isNaN(up)
                ? (Double.isNaN(down) ? 0 : -1)
                : Double.isNaN(down) ? 1 : stateWhenBothDirections(samples, dualPricing);
        return switch (state) {
            case 0 -> new Result(0, mid, mid, up, down, mid);
            case 1 -> new Result(1, up, up, up, down, mid);
            case -1 -> new Result(-1, down, down, up, down, mid);
            default -> new Result(2, Math.max(up, mid), Math.min(down, mid), up, down, mid);
        };
    }

    /**
     * Reads a quarter-hour from series of settled prices. If they lack the regulation state, it is inferred: two
     * different prices mean state 2, and a single price is upward if it is above the day-ahead price and downward if it
     * is below.
     */
    public static Result settled(SeriesSet data, long quarter) {
        double shortage = data.get(SeriesNames.SHORTAGE).at(quarter);
        double surplus = data.get(SeriesNames.SURPLUS).at(quarter);
        double given = data.get(SeriesNames.REGULATION_STATE).at(quarter);
        int state = given >= -1 && given <= 2
                ? (int) given
                : shortage != surplus
                        ? 2
                        : (int) Math.signum(
                                shortage - data.get(SeriesNames.DAY_AHEAD).at(quarter));
        return new Result(
                state,
                shortage,
                surplus,
                data.get(SeriesNames.AFRR_UP).at(quarter),
                data.get(SeriesNames.AFRR_DOWN).at(quarter),
                Double.NaN);
    }

    /**
     * Estimates the chance that the quarter-hour ends with dual pricing. The chance is higher when more time is left,
     * and when the balance delta is nearer to zero.
     */
    public static double dualPricingChance(Result soFar, Sample latest, double shareLeft) {
        if (soFar.state == 2) {
            return 1;
        }
        boolean hasTurned = Double.isFinite(soFar.upEurMwh + soFar.downEurMwh);
        return hasTurned
                ? Math.sqrt(shareLeft)
                : 0.8 * Math.sqrt(shareLeft) * Math.pow(0.5, Math.abs(latest.deltaMw()) / HALVING_MW);
    }

    /** Returns the regulation state of a quarter-hour in which both directions were activated. */
    private static int stateWhenBothDirections(List<Sample> samples, boolean dualPricing) {
        if (!dualPricing) {
            return samples.stream().mapToDouble(Sample::deltaMw).sum() >= 0 ? 1 : -1;
        }
        boolean rises = false;
        boolean falls = false;
        for (int i = 1; i < samples.size(); i++) {
            rises |= samples.get(i).deltaMw() > samples.get(i - 1).deltaMw();
            falls |= samples.get(i).deltaMw() < samples.get(i - 1).deltaMw();
        }
        return rises == falls ? 2 : rises ? 1 : -1;
    }
}
