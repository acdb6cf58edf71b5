package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Band;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.planner.PlannedStep;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns the first steps of a plan, with their alternatives, into the steps of a flex ladder. */
final class Ladders {
    /** A break-even price beyond this comes from the band's penalty: water before money, so it is not for sale. */
    private static final double FOR_SALE_BELOW_EUR_MWH = 2_000;

    /** Of alternatives closer in power than this share of the largest, only the best is listed. */
    private static final double RUNG_SPACING = 1 / 32.0;

    /** While starting pumps leave the mean this far under full power, there is no steady baseline to move from. */
    private static final double STEADY_SHARE = 0.9;

    private final Solved solved;
    private final Basin basin;
    private final double powerFactor;
    private final boolean sharesConnection;
    private double roomBelowM3 = Double.POSITIVE_INFINITY;
    private double roomAboveM3 = Double.POSITIVE_INFINITY;

    private Ladders(Solved solved, double powerFactor, boolean sharesConnection) {
        this.solved = solved;
        this.powerFactor = powerFactor;
        this.sharesConnection = sharesConnection;
        basin = solved.problem().basin();
    }

    static List<LadderStep> steps(Solved solved, List<PlannedStep> plan, double powerFactor, boolean sharesConnection) {
        var ladders = new Ladders(solved, powerFactor, sharesConnection);
        List<LadderStep> steps = new ArrayList<>();
        plan.forEach(planned -> steps.add(ladders.next(planned)));
        return steps;
    }

    /** A slow station that is off its plan honours the bids that it backs, and offers nothing new until it has recovered. */
    static List<LadderStep> onlyWhereBacking(List<LadderStep> steps, List<NearTerms> near) {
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
                                List.of()))
                .toList();
    }

    private LadderStep next(PlannedStep planned) {
        Step step = planned.step();
        int index = solved.problem().stepOf(step.start());
        Band band = solved.problem().bandAfter(index);
        Storage storage = basin.storage();
        // A move may be held from now on, so the tightest step so far sets its room.
        roomBelowM3 = Math.min(roomBelowM3, storage.volumeM3(step.endLevelM()) - storage.volumeM3(band.lowM()));
        roomAboveM3 = Math.min(roomAboveM3, storage.volumeM3(band.highM()) - storage.volumeM3(step.endLevelM()));
        List<Rung> rungs = new ArrayList<>();
        for (PlannedStep.Alternative alternative : planned.alternatives()) {
            Rung rung = rung(planned, index, alternative);
            if (rung.getHoldS() > 0 || (sharesConnection && rung.getShiftKw() > 0)) {
                rungs.add(rung);
            }
        }
        return new LadderStep(
                solved.problem().timeOf(index),
                step.powerKw() * powerFactor,
                planned.steadyKw() * powerFactor,
                step.gateM3s(),
                PumpStatuses.names(basin, step.modes()),
                solved.priceEurMwh(step.start()),
                planned.limit(),
                thinned(rungs));
    }

    private Rung rung(PlannedStep planned, int index, PlannedStep.Alternative alternative) {
        Step step = planned.step();
        double marketEurMwh = solved.objectives().marketEurMwh(index, alternative.breakEvenEurMwh());
        double roomM3 = alternative.extraM3s() > 0 ? roomBelowM3 : roomAboveM3;
        double holdS = Math.min(
                Quarters.PER_DAY * Quarters.SECONDS, roomM3 / Math.max(1e-9, Math.abs(alternative.extraM3s())));
        boolean forSale = Math.abs(marketEurMwh) < FOR_SALE_BELOW_EUR_MWH && holdS >= step.seconds();
        double responseS = step.powerKw() < STEADY_SHARE * planned.steadyKw() ? step.seconds() : 0;
        for (int i = 0; i < step.modes().length; i++) {
            if (alternative.modes()[i] != Pump.OFF && step.modes()[i] == Pump.OFF) {
                responseS = Math.max(responseS, basin.pumps().get(i).rules().startS());
            }
        }
        return new Rung(
                -alternative.extraKw() * powerFactor,
                Double.isNaN(marketEurMwh) ? alternative.breakEvenEurMwh() : marketEurMwh,
                responseS,
                forSale ? holdS : 0,
                PumpStatuses.names(basin, alternative.modes()));
    }

    private static List<Rung> thinned(List<Rung> rungs) {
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
