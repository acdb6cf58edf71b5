package io.headroom.plant;

import java.util.List;

/**
 * The base of a value function that chooses one step at a time. The subclass says which action is best in a state, and
 * this class rolls that out on the plant's physics. It suits a plant whose actuators have {@link RunRules#FREE}.
 *
 * <p>A subclass that also overrides {@link #options} and {@link #costToGoEur} gets flex ladders and bid curves.
 */
public abstract class StepwiseValueFunction implements ValueFunction {
    /** A typical size of one step: the horizon's inputs, and a few hundred values of the value function. */
    private static final long TYPICAL_BYTES_PER_STEP = 2_500;

    /**
     * The point at which an action is chosen.
     *
     * @param step a step of the horizon
     * @param seconds how much of that step is left
     * @param lastGateM3s what the gate has been passing until now
     * @param tariff the step's tariff, which may be newer than the horizon's own
     */
    public record DecisionPoint(int step, double seconds, double[] state, double lastGateM3s, StepTariff tariff) {}

    protected final PlantModel model;
    protected final Horizon horizon;

    protected StepwiseValueFunction(PlantModel model, Horizon horizon) {
        this.model = model;
        this.horizon = horizon;
    }

    /** The action to take. It must keep to the horizon's power limit, and leave unavailable actuators off. */
    protected abstract ControlAction bestAction(DecisionPoint at);

    /** The actions that may be offered to the markets, by rising power. By default there are none. */
    protected List<ControlAction> options() {
        return List.of();
    }

    /**
     * What the rest of the horizon costs if a step ends in this state, any penalty for leaving the band included. Only
     * the differences between states count.
     */
    protected double costToGoEur(int step, double[] state) {
        return 0;
    }

    /** What the plant lacks if its gauge reaches this value, which is outside the band. */
    protected Shortfall shortfall(double value, Band band) {
        Gauge gauge = model.gauge();
        return new Shortfall(
                "shortfall" + gauge.keySuffix(),
                band.breach(value),
                "the %s will reach %s, outside %s".formatted(gauge.noun(), gauge.format(value), gauge.format(band)));
    }

    @Override
    public final Trajectory rollOut(PlanStart start) {
        return new StepwiseTrajectory(this, start);
    }

    @Override
    public long sizeBytes() {
        return TYPICAL_BYTES_PER_STEP * horizon.steps();
    }
}
