package io.headroom.worker.internal.trading;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.pool.LaddersAndBids;
import io.headroom.worker.internal.pool.MeritOrder;
import io.headroom.worker.internal.pool.PowerShift;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The power that a pool can ramp to and hold in one direction and quarter-hour, cheapest first. */
final class FirmCapacity {
    /** Only this share is counted as firm, because actuators take a little more or less power than their curves say. */
    private static final double FIRM_SHARE = 0.97;

    /**
     * One increment of the merit order, with the firm and total power up to and including it, and its marginal cost.
     */
    private record Tranche(Asset asset, double firmKw, double totalKw, double eurMwh) {}

    private final List<Tranche> tranches = new ArrayList<>();

    /**
     * @param direction 1 for upward, -1 for downward
     * @param holdS how long an asset must be able to hold a shift
     * @param keepsReserve whether to hold back what the pool's settings reserve for a failure and for a second
     *     activation
     */
    FirmCapacity(
            LaddersAndBids laddersAndBids,
            long quarter,
            int direction,
            Pool.Reserve reserve,
            double holdS,
            boolean keepsReserve) {
        List<Asset> assets = laddersAndBids.members();
        List<List<PowerShift>> shifts = assets.stream()
                .map(asset -> shifts(laddersAndBids.step(asset, quarter), direction, reserve.fullPowerS(), holdS))
                .toList();
        Map<String, Double> headroomKw = laddersAndBids.headroomKw(quarter);
        double[] givenKw = new double[assets.size()];
        double totalKw = 0;
        double largestKw = 0;
        double lockedKw = 0;
        for (MeritOrder.Increment increment : MeritOrder.of(shifts)) {
            Asset asset = assets.get(increment.asset());
            Double leftKw = headroomKw.computeIfPresent(
                    asset.connection().id(), (id, kw) -> direction < 0 ? kw - increment.kw() : kw);
            if (leftKw == null || leftKw >= 0) {
                givenKw[increment.asset()] += increment.kw();
                totalKw += increment.kw();
                largestKw = Math.max(largestKw, givenKw[increment.asset()]);
                // Actuators that restart after an activation must finish their minimum run, so a second activation
                // needs as many others.
                lockedKw +=
                        direction > 0 && reserve.coversRecall() && asset.model().longestMinRunQuarters() == 1
                                ? increment.kw() / 2
                                : 0;
                double heldKw = keepsReserve ? Math.max(lockedKw, reserve.coversFailure() ? largestKw : 0) : 0;
                tranches.add(new Tranche(asset, FIRM_SHARE * (totalKw - heldKw), totalKw, increment.eurMwh()));
            }
        }
    }

    double firmKw() {
        return tranches.isEmpty() ? 0 : tranches.get(tranches.size() - 1).firmKw;
    }

    /**
     * Returns the cost of the last kW of this much power. For downward power, that is minus the most that is worth
     * paying.
     */
    double marginalEurMwh(double kw) {
        return tranches.stream()
                .filter(tranche -> tranche.totalKw >= kw)
                .findFirst()
                .orElseThrow()
                .eurMwh;
    }

    /** Returns the members that are needed to make this much power firm, the reserve included. */
    Set<Asset> backers(double kw) {
        Set<Asset> backers = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int i = 0; i < tranches.size() && (i == 0 ? 0 : tranches.get(i - 1).firmKw) < kw; i++) {
            backers.add(tranches.get(i).asset);
        }
        return backers;
    }

    private static List<PowerShift> shifts(@Nullable LadderStep step, int direction, double fullPowerS, double holdS) {
        List<PowerShift> shifts = new ArrayList<>(List.of(PowerShift.NONE));
        for (Rung rung : step == null ? List.<Rung>of() : step.getRungs()) {
            if (direction * rung.getShiftKw() > 0 && rung.getResponseS() <= fullPowerS && rung.getHoldS() >= holdS) {
                shifts.add(PowerShift.of(rung.getShiftKw(), rung.getPriceEurMwh(), direction));
            }
        }
        return shifts;
    }
}
