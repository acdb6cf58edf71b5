package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Step;
import io.headroom.domain.internal.basin.Storage;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.NearTerms;
import io.headroom.schemas.Rung;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.pool.PumpStatuses;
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

    private final Solved.OfBasin solved;
    private final List<PlannedStep> plan;
    private final double powerFactor;
    private final Room room;

    private Ladders(Solved.OfBasin solved, List<PlannedStep> plan, double powerFactor, Room room) {
        this.solved = solved;
        this.plan = plan;
        this.powerFactor = powerFactor;
        this.room = room;
    }

    static List<LadderStep> steps(
            Solved.OfBasin solved, List<PlannedStep> plan, double powerFactor, boolean sharesConnection, Room room) {
        var ladders = new Ladders(solved, plan, powerFactor, room);
        return IntStream.range(0, plan.size())
                .mapToObj(place -> ladders.step(place, sharesConnection))
                .toList();
    }

    /** The room to the top of the band (side 1) or its bottom (-1). A move may be held from now on, so the tightest step so far sets it. */
    static double roomM3(Problem problem, List<PlannedStep> plan, int place, int side) {
        Storage storage = problem.basin().storage();
        double roomM3 = Double.POSITIVE_INFINITY;
        for (PlannedStep planned : plan.subList(0, Math.min(place + 1, plan.size()))) {
            Band band = problem.bandAfter(problem.stepOf(planned.step().start()));
            roomM3 = Math.min(
                    roomM3,
                    side
                            * (storage.volumeM3(side > 0 ? band.highM() : band.lowM())
                                    - storage.volumeM3(planned.step().endLevelM())));
        }
        return roomM3;
    }

    /** It is for sale if it can be held for the rest of its step, at a price that comes from the markets. */
    static Rung rung(
            Pricing pricing,
            int step,
            double shiftKw,
            double breakEvenEurMwh,
            double responseS,
            double holdS,
            double stepS,
            List<String> modes) {
        double marketEurMwh = pricing.objectives().marketEurMwh(step, breakEvenEurMwh);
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
        Step step = planned.step();
        Problem problem = solved.problem();
        List<Rung> rungs = new ArrayList<>();
        if (!planned.alternatives().isEmpty()) {
            double moreM3 = Math.min(
                    room.ownShare() * roomM3(problem, plan, place, -1),
                    room.moreM3().applyAsDouble(place));
            double lessM3 = Math.min(
                    room.ownShare() * roomM3(problem, plan, place, 1),
                    room.lessM3().applyAsDouble(place));
            planned.alternatives()
                    .forEach(other -> rungs.add(rung(planned, other, other.extraM3s() > 0 ? moreM3 : lessM3)));
        }
        return new LadderStep(
                problem.timeOf(problem.stepOf(step.start())),
                step.powerKw() * powerFactor,
                planned.steadyKw() * powerFactor,
                step.gateM3s() / solved.gateFactor(),
                PumpStatuses.names(problem.basin(), step.modes()),
                solved.pricing().priceEurMwh(step.start()),
                planned.limit(),
                listed(rungs, sharesConnection),
                Map.of());
    }

    private Rung rung(PlannedStep planned, PlannedStep.Alternative alternative, double roomM3) {
        Step step = planned.step();
        Basin basin = solved.problem().basin();
        double responseS = step.powerKw() < STEADY_SHARE * planned.steadyKw() ? step.seconds() : 0;
        for (int i = 0; i < step.modes().length; i++) {
            if (alternative.modes()[i] != Pump.OFF && step.modes()[i] == Pump.OFF) {
                responseS = Math.max(responseS, basin.pumps().get(i).rules().startS());
            }
        }
        return rung(
                solved.pricing(),
                solved.pricing().stepOf(step.start()),
                -alternative.extraKw() * powerFactor,
                alternative.breakEvenEurMwh(),
                responseS,
                roomM3 / Math.max(1e-9, Math.abs(alternative.extraM3s())),
                step.seconds(),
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
