package io.headroom.plant;

import java.util.Arrays;
import java.util.List;

/**
 * What a plant's actuators and gate do, as means over a period. The figures are those of the fleet file: the model
 * applies the estimator's factors to them.
 *
 * @param receivedM3s the water that comes from linked basins; negative where a sluice takes water away
 */
public record ControlInput(double pumpedM3s, double powerKw, double gateM3s, double receivedM3s) {
    public static final ControlInput NONE = new ControlInput(0, 0, 0, 0);

    /**
     * The input over a period that begins with the actuators in these states. A starting one is not yet up to speed.
     */
    public static ControlInput of(
            List<Actuator> actuators, ActuatorState[] states, double headM, double gateM3s, double seconds) {
        double pumpedM3s = 0;
        double powerKw = 0;
        for (int i = 0; i < states.length; i++) {
            if (states[i].isRunning()) {
                double output = actuators.get(i).rules().meanOutput(states[i].ageS(), seconds);
                ActuatorMode mode = actuators.get(i).modes().get(states[i].mode());
                pumpedM3s += output * mode.flowM3s(headM);
                powerKw += output * mode.powerKw(headM);
            }
        }
        return new ControlInput(pumpedM3s, powerKw, gateM3s, 0);
    }

    /** The input once all actuators are up to speed. */
    public static ControlInput of(List<Actuator> actuators, ControlAction action, double headM) {
        ActuatorState[] states = new ActuatorState[actuators.size()];
        Arrays.setAll(states, i -> new ActuatorState(action.modes()[i], Double.POSITIVE_INFINITY));
        return of(actuators, states, headM, action.gateM3s(), 0);
    }

    /** This input with a flow from linked basins. */
    public ControlInput receiving(double m3s) {
        return new ControlInput(pumpedM3s, powerKw, gateM3s, m3s);
    }
}
