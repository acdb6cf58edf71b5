package io.headroom.plant;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * A plant's local control in the form in which a SCADA bridge runs it while the rest of Headroom is silent. The bridge
 * follows the last command and then the last plan, but never does less against the plant's
 * {@linkplain PlantModel#driftsTowards drift} than this control would. Without a valid plan, this control alone steers.
 */
public interface FallbackControl {
    /**
     * What a bridge knows of a plant. It has no forecasts and no prices.
     *
     * @param measured the state as it was read; the gauge's reading is always there, and any other value may be NaN
     * @param conditions NaN for each that is neither measured nor a constant in the fleet file
     * @param isUsable whether the actuator at an index may run
     */
    record FieldState(
            double[] measured, double[] conditions, ActuatorState[] actuators, IntPredicate isUsable, double limitKw) {
        /** The measured state, completed from {@link PlantModel#steadyState}. */
        public double[] state(PlantModel model) {
            double[] state = model.steadyState(measured[0], conditions).clone();
            Arrays.setAll(state, i -> Double.isNaN(measured[i]) ? state[i] : measured[i]);
            return state;
        }
    }

    /** The readings at which a two-point control starts its actuators and stops them again. */
    record Thresholds(double start, double stop) {}

    /**
     * Whether the control wants the actuators to run. While it does, it overrules the last command and the last plan.
     *
     * @param wasActive the previous answer or, at first, whether any actuator is running
     */
    boolean isActive(FieldState field, boolean wasActive);

    /**
     * What the control does, given whether it is active. Its gate flow is also the least that the bridge writes during
     * a fallback. If that flow is NaN, the bridge leaves the plant to its own controller.
     */
    ControlAction action(FieldState field, boolean isActive);

    /**
     * The thresholds, if this is a two-point control that can run all actuators flat out on demand. The bridge then
     * guards the plant with an interlock beyond each of them. Without thresholds, the bridge leaves the plant to its
     * own controller whenever it is well outside its band.
     */
    default Optional<Thresholds> thresholds() {
        return Optional.empty();
    }

    /** The fallback that does just what {@link PlantModel#localControl} does. */
    static FallbackControl of(PlantModel model) {
        return new FallbackControl() {
            @Override
            public boolean isActive(FieldState field, boolean wasActive) {
                return Arrays.stream(action(field, wasActive).modes()).anyMatch(mode -> mode != Actuator.OFF);
            }

            @Override
            public ControlAction action(FieldState field, boolean isActive) {
                return model.localControl(field.state(model), field.conditions(), field.actuators(), field.limitKw());
            }
        };
    }
}
