package io.headroom.plant;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A plan that has been rolled out from a plant's present state. Steps are counted from the running one. */
public interface Trajectory {
    /**
     * One step of the plan.
     *
     * @param seconds a quarter-hour, or what is left of it in the first step
     * @param from the state at the start of the step
     * @param meanKw the mean power over the step
     * @param steadyKw the power once all actuators are up to speed
     * @param to the state at the end of the step
     * @param waterEurM3 what one more m³ of stored water at the end would cost; zero if the planner has no such price
     * @param limit the limit that shapes the step most
     */
    record Step(
            Instant start,
            double seconds,
            double[] from,
            double[] conditions,
            ControlAction action,
            double meanKw,
            double steadyKw,
            double[] to,
            double waterEurM3,
            PlanLimit limit) {
        public Instant end() {
            return start.plusMillis(Math.round(seconds * 1000));
        }
    }

    /**
     * Another way to run the actuators during a step. It becomes a rung of the flex ladder.
     *
     * @param extraKw how much more power it takes than the plan, once up to speed; negative if it takes less
     * @param breakEvenEurMwh the price of power at which it costs the same as the plan
     * @param responseS how long the plant needs to reach that power
     * @param holdS how long the plant can keep it up before it leaves its band
     */
    record Alternative(int[] modes, double extraKw, double breakEvenEurMwh, double responseS, double holdS) {}

    /**
     * Holding one power through several steps, with what the rest of the horizon then costs. Bid curves are made of
     * these.
     */
    record ConstantPower(double kw, double costToGoEur) {}

    List<Step> steps();

    /**
     * The alternatives to one of the first {@link PlanStart#stepsWithAlternatives} steps; none if nothing can be
     * offered.
     */
    List<Alternative> alternatives(int step);

    /** The powers that the plant could hold through the steps {@code [first, end)}, the lowest first; or none. */
    List<ConstantPower> constantPowers(int first, int end);

    /** What the plant lacks to keep its band. Empty if the plan keeps the band, or only starts outside it. */
    Optional<Shortfall> shortfall();
}
