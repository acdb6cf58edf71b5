package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Trajectory;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns the first steps of a plan, with their alternatives, into the steps and rungs of a flex ladder. */
final class LadderSteps {
    /** A break-even price beyond this comes from the penalty for leaving the band, so the rung is not for sale. */
    private static final double MAX_SALE_PRICE_EUR_MWH = 2_000;
    /** Of rungs whose power differs by less than this share of the largest, only the best priced one is listed. */
    private static final double RUNG_SPACING = 1 / 32.0;

    private LadderSteps() {}

    /**
     * At most {@code count} steps.
     *
     * @param sharesConnection whether to list upward rungs that are not for sale. The dispatcher needs them to keep the
     *     assets behind one connection within its limit
     */
    static List<LadderStep> of(AssetPlan plan, int count, boolean sharesConnection) {
        double powerFactor = plan.state().getPowerFactor();
        List<LadderStep> ladder = new ArrayList<>();
        for (int index = 0; index < Math.min(count, plan.steps().size()); index++) {
            Trajectory.Step step = plan.steps().get(index);
            Instant start = Quarters.start(Quarters.of(step.start()));
            ladder.add(new LadderStep(
                    start,
                    step.meanKw() * powerFactor,
                    step.steadyKw() * powerFactor,
                    step.action().gateM3s(),
                    ActuatorStatuses.modeNames(
                            plan.asset().model(), step.action().modes()),
                    plan.priced().priceEurMwh(start),
                    AssetPlan.toRecord(step.limit()),
                    index < plan.start().stepsWithAlternatives() ? rungs(plan, index, sharesConnection) : List.of(),
                    plan.sluiceFlowsM3s(start, Sluice::id)));
        }
        return ladder;
    }

    /**
     * Removes the rungs of the later steps that back no bid. A slow plant that an activation has moved off its plan
     * still honours its bids, but offers nothing new until it has recovered.
     */
    static List<LadderStep> withRungsOnlyWhereBacking(List<LadderStep> steps, List<NearTerms> near) {
        Set<Instant> backed = near.stream()
                .filter(terms -> terms.getMaxKw() != null)
                .map(NearTerms::getStart)
                .collect(Collectors.toSet());
        return steps.stream()
                .map(step -> backed.contains(step.getStart()) || step.equals(steps.get(0))
                        ? step
                        : new LadderStep(
                                step.getStart(),
                                step.getMeanKw(),
                                step.getSteadyKw(),
                                step.getGateM3s(),
                                step.getModes(),
                                step.getPriceEurMwh(),
                                step.getLimit(),
                                List.of(),
                                step.getSluicesM3s()))
                .toList();
    }

    private static List<Rung> rungs(AssetPlan plan, int index, boolean sharesConnection) {
        List<Rung> rungs = new ArrayList<>();
        for (Trajectory.Alternative alternative : plan.trajectory().alternatives(index)) {
            Rung rung = rung(plan, plan.steps().get(index), alternative);
            if (rung.getHoldS() > 0 || (sharesConnection && rung.getShiftKw() > 0)) {
                rungs.add(rung);
            }
        }
        return thinOut(rungs);
    }

    /** A rung is for sale, and has a hold time, if it can be held for the rest of its step at a market price. */
    private static Rung rung(AssetPlan plan, Trajectory.Step step, Trajectory.Alternative alternative) {
        double marketEurMwh = plan.priced()
                .objective()
                .marketEurMwh(plan.priced().stepOf(step.start()), alternative.breakEvenEurMwh());
        boolean isForSale = Math.abs(marketEurMwh) < MAX_SALE_PRICE_EUR_MWH && alternative.holdS() >= step.seconds();
        return new Rung(
                -alternative.extraKw() * plan.state().getPowerFactor(),
                Double.isNaN(marketEurMwh) ? alternative.breakEvenEurMwh() : marketEurMwh,
                alternative.responseS(),
                isForSale ? Math.min(Quarters.PER_DAY * Quarters.SECONDS, alternative.holdS()) : 0,
                ActuatorStatuses.modeNames(plan.asset().model(), alternative.modes()));
    }

    private static List<Rung> thinOut(List<Rung> rungs) {
        rungs.sort(Comparator.comparingDouble(Rung::getResponseS).thenComparingDouble(Rung::getShiftKw));
        double spacingKw = RUNG_SPACING
                * rungs.stream()
                        .mapToDouble(rung -> Math.abs(rung.getShiftKw()))
                        .max()
                        .orElse(0);
        List<Rung> kept = new ArrayList<>();
        for (Rung rung : rungs) {
            Rung last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
            if (last == null
                    || last.getResponseS() != rung.getResponseS()
                    || Math.floor(last.getShiftKw() / spacingKw) != Math.floor(rung.getShiftKw() / spacingKw)) {
                kept.add(rung);
            } else if (Math.signum(rung.getShiftKw()) * (rung.getPriceEurMwh() - last.getPriceEurMwh()) < 0) {
                kept.set(kept.size() - 1, rung);
            }
        }
        return kept;
    }
}
