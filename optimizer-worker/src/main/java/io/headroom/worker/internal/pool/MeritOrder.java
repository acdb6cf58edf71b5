package io.headroom.worker.internal.pool;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the power shifts of all assets into increments, cheapest first. Taking them in that order would be the best
 * split if actuators were divisible.
 */
public final class MeritOrder {

    /** The step that takes an asset from its previous increment to the shift at this index. */
    public record Increment(int asset, int shift, double kw, double eurMwh) {}

    private MeritOrder() {}

    /** Returns the increments, with each asset starting from the first of its shifts. */
    public static List<Increment> of(List<List<PowerShift>> shiftsByAsset) {
        List<Increment> order = new ArrayList<>();
        for (int asset = 0; asset < shiftsByAsset.size(); asset++) {
            List<PowerShift> shifts = shiftsByAsset.get(asset);
            double floorEurMwh = Double.NEGATIVE_INFINITY;
            for (Increment next = cheapestBeyond(asset, shifts, 0);
                    next != null;
                    next = cheapestBeyond(asset, shifts, next.shift)) {
                // Rounding errors must not sort an asset's second increment before its first.
                floorEurMwh = Math.max(floorEurMwh, next.eurMwh);
                order.add(new Increment(asset, next.shift, next.kw, floorEurMwh));
            }
        }
        order.sort(Comparator.comparingDouble(Increment::eurMwh));
        return order;
    }

    private static @Nullable Increment cheapestBeyond(int asset, List<PowerShift> shifts, int from) {
        Increment best = null;
        for (int i = 0; i < shifts.size(); i++) {
            double kw = shifts.get(i).kw() - shifts.get(from).kw();
            if (kw > 1e-6) {
                double eurMwh = (shifts.get(i).eurPerH() - shifts.get(from).eurPerH()) / kw * 1000;
                if (best == null || eurMwh < best.eurMwh || (eurMwh == best.eurMwh && kw < best.kw)) {
                    best = new Increment(asset, i, kw, eurMwh);
                }
            }
        }
        return best;
    }
}
