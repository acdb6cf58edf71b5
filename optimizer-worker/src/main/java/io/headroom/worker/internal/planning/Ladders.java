package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns the first steps of a plan, with their alternatives, into the steps of a flex ladder. */
final class Ladders {
    /** A break-even price beyond this comes from the band's penalty: water before money, so it is not for sale. */
    private static final double FOR_SALE_BELOW_EUR_MWH = 2_000;

    /** Of alternatives closer in power than this share of the largest, only the best is listed. */
    private static final double RUNG_SPACING = 1 / 32.0;

    /** While starting pumps leave the mean this far under full power, there is no steady baseline to move from. */
    private static final double STEADY_SHARE = 0.9;

    private final CachedValueFunction.OfBasin solved;
    private final List<PlannedStep> plan;
    private final double powerFactor;
    private final FlexVolumeLimit flexVolumeLimit;

    private Ladders(
            CachedValueFunction.OfBasin solved,
            List<PlannedStep> plan,
            double powerFactor,
            FlexVolumeLimit flexVolumeLimit) {
        this.solved = solved;
        this.plan = plan;
        this.powerFactor = powerFactor;
        this.flexVolumeLimit = flexVolumeLimit;
    }

    static List<LadderStep> steps(
            CachedValueFunction.OfBasin solved,
            List<PlannedStep> plan,
            double powerFactor,
            boolean sharesConnection,
            FlexVolumeLimit flexVolumeLimit) {
        var ladders = new Ladders(solved, plan, powerFactor, flexVolumeLimit);
        return IntStream.range(0, plan.size())
                .mapToObj(place -> ladders.step(place, sharesConnection))
                .toList();
    }

    /** The room to the top of the band (side 1) or its bottom (-1). A move may be held from now on, so the tightest step so far sets it. */
    static double roomM3(BasinProblem basinProblem, List<PlannedStep> plan, int place, int side) {
        StorageCurve storageCurve = basinProblem.basin().storageCurve();
        double roomM3 = Double.POSITIVE_INFINITY;
        for (PlannedStep planned : plan.subList(0, Math.min(place + 1, plan.size()))) {
            Band band = basinProblem.bandAfter(
                    basinProblem.stepOf(planned.basinStep().start()));
            roomM3 = Math.min(
                    roomM3,
                    side
                            * (storageCurve.volumeM3(side > 0 ? band.high() : band.low())
                                    - storageCurve.volumeM3(planned.basinStep().endLevelM())));
        }
        return roomM3;
    }

    /** It is for sale if it can be held for the rest of its step, at a price that comes from the markets. */
    static Rung rung(
            OutlookTariffs outlookTariffs,
            int step,
            double shiftKw,
            double breakEvenEurMwh,
            double responseS,
            double holdS,
            double stepS,
            List<String> modes) {
        double marketEurMwh = outlookTariffs.weightedObjective().marketEurMwh(step, breakEvenEurMwh);
        boolean forSale = Math.abs(marketEurMwh) < FOR_SALE_BELOW_EUR_MWH && holdS >= stepS;
        return new Rung(
                shiftKw,
                Double.isNaN(marketEurMwh) ? breakEvenEurMwh : marketEurMwh,
                responseS,
                forSale ? Math.min(Quarters.PER_DAY * Quarters.SECONDS, holdS) : 0,
                modes);
    }

    /** Those that are for sale, and behind a shared connection every upward one. */
    static List<Rung> listed(List<Rung> rungs, boolean sharesConnection) {
        rungs.removeIf(rung -> !(rung.getHoldS() > 0 || (sharesConnection && rung.getShiftKw() > 0)));
        return thinned(rungs);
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
                                List.of(),
                                step.getSluicesM3s()))
                .toList();
    }

    private LadderStep step(int place, boolean sharesConnection) {
        PlannedStep planned = plan.get(place);
        BasinStep basinStep = planned.basinStep();
        BasinProblem basinProblem = solved.problem();
        List<Rung> rungs = new ArrayList<>();
        if (!planned.alternatives().isEmpty()) {
            double moreM3 = Math.min(
                    flexVolumeLimit.ownShare() * roomM3(basinProblem, plan, place, -1),
                    flexVolumeLimit.moreM3().applyAsDouble(place));
            double lessM3 = Math.min(
                    flexVolumeLimit.ownShare() * roomM3(basinProblem, plan, place, 1),
                    flexVolumeLimit.lessM3().applyAsDouble(place));
            planned.alternatives()
                    .forEach(other -> rungs.add(rung(planned, other, other.extraM3s() > 0 ? moreM3 : lessM3)));
        }
        return new LadderStep(
                basinProblem.timeOf(basinProblem.stepOf(basinStep.start())),
                basinStep.powerKw() * powerFactor,
                planned.steadyKw() * powerFactor,
                basinStep.gateM3s() / solved.gateFactor(),
                ActuatorStatuses.modeNames(basinProblem.basin(), basinStep.modes()),
                solved.outlookTariffs().priceEurMwh(basinStep.start()),
                planned.limit(),
                listed(rungs, sharesConnection),
                Map.of());
    }

    private Rung rung(PlannedStep planned, PlannedStep.Alternative alternative, double roomM3) {
        BasinStep basinStep = planned.basinStep();
        Basin basin = solved.problem().basin();
        double responseS = basinStep.powerKw() < STEADY_SHARE * planned.steadyKw() ? basinStep.seconds() : 0;
        for (int i = 0; i < basinStep.modes().length; i++) {
            if (alternative.modes()[i] != Actuator.OFF && basinStep.modes()[i] == Actuator.OFF) {
                responseS = Math.max(responseS, basin.actuators().get(i).rules().startS());
            }
        }
        return rung(
                solved.outlookTariffs(),
                solved.outlookTariffs().stepOf(basinStep.start()),
                -alternative.extraKw() * powerFactor,
                alternative.breakEvenEurMwh(),
                responseS,
                roomM3 / Math.max(1e-9, Math.abs(alternative.extraM3s())),
                basinStep.seconds(),
                ActuatorStatuses.modeNames(basin, alternative.modes()));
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
