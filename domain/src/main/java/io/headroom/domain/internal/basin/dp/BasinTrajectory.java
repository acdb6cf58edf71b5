package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinStep;
import io.headroom.domain.internal.basin.StorageCurve;
import io.headroom.plant.Actuator;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Shortfall;
import io.headroom.plant.Trajectory;
import java.util.List;
import java.util.Optional;

/**
 * A basin's plan as a {@link Trajectory}. The planner works with true gate flows, while these steps give the flows to
 * command in order to get them.
 *
 * @param gateFactor the true flow through the gate divided by the commanded flow
 */
public record BasinTrajectory(WaterValue waterValue, List<PlannedStep> plan, double gateFactor, FlexVolumeLimit limit)
        implements Trajectory {

    /**
     * A step whose mean power is under this share of its steady power has pumps that are still starting. It has no
     * steady baseline, so its alternatives get the whole step as their response time.
     */
    private static final double STEADY_SHARE = 0.9;

    public BasinTrajectory limitedTo(FlexVolumeLimit newLimit) {
        return new BasinTrajectory(waterValue, plan, gateFactor, newLimit);
    }

    public Basin basin() {
        return waterValue.problem().basin();
    }

    @Override
    public List<Step> steps() {
        return plan.stream()
                .map(planned -> {
                    BasinStep step = planned.step();
                    return new Step(
                            step.start(),
                            step.seconds(),
                            new double[] {planned.from().levelM()},
                            step.boundary().toArray(),
                            new ControlAction(step.modes(), step.gateM3s() / gateFactor),
                            step.powerKw(),
                            planned.steadyKw(),
                            new double[] {step.endLevelM()},
                            planned.waterEurM3(),
                            planned.limit());
                })
                .toList();
    }

    @Override
    public List<Alternative> alternatives(int index) {
        PlannedStep planned = plan.get(index);
        double moreM3 = Math.min(
                limit.ownShare() * roomM3(index, Band.Edge.LOW), limit.moreM3().applyAsDouble(index));
        double lessM3 = Math.min(
                limit.ownShare() * roomM3(index, Band.Edge.HIGH), limit.lessM3().applyAsDouble(index));
        return planned.alternatives().stream()
                .map(other -> new Alternative(
                        other.modes(),
                        other.extraKw(),
                        other.breakEvenEurMwh(),
                        responseS(planned, other.modes()),
                        (other.extraM3s() > 0 ? moreM3 : lessM3) / Math.max(1e-9, Math.abs(other.extraM3s()))))
                .toList();
    }

    @Override
    public List<ConstantPower> constantPowers(int first, int end) {
        return ConstantPowers.of(waterValue, plan.subList(first, end));
    }

    @Override
    public Optional<Shortfall> shortfall() {
        return Optional.of(BasinPlans.shortfallM3(basin(), plan))
                .filter(m3 -> m3 > 0)
                .map(Shortfall::ofWater);
    }

    /**
     * The volume between the plan and an edge of the band. An alternative may be held from now until the given step, so
     * the tightest step up to that one counts.
     */
    public double roomM3(int index, Band.Edge edge) {
        BasinProblem problem = waterValue.problem();
        StorageCurve storage = basin().storage();
        double roomM3 = Double.POSITIVE_INFINITY;
        for (PlannedStep planned : plan.subList(0, Math.min(index + 1, plan.size()))) {
            Band band = problem.bandAfter(problem.stepOf(planned.step().start()));
            double belowEdgeM3 = storage.volumeM3(band.limit(edge))
                    - storage.volumeM3(planned.step().endLevelM());
            roomM3 = Math.min(roomM3, edge == Band.Edge.HIGH ? belowEdgeM3 : -belowEdgeM3);
        }
        return roomM3;
    }

    private double responseS(PlannedStep planned, int[] modes) {
        BasinStep step = planned.step();
        double responseS = step.powerKw() < STEADY_SHARE * planned.steadyKw() ? step.seconds() : 0;
        for (int i = 0; i < modes.length; i++) {
            if (modes[i] != Actuator.OFF && step.modes()[i] == Actuator.OFF) {
                responseS = Math.max(responseS, basin().pumps().get(i).rules().startS());
            }
        }
        return responseS;
    }
}
