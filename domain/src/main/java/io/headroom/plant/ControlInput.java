package io.headroom.plant;

import java.util.Arrays;
import java.util.List;

/**
 * What is done to a plant, as means over a period and by the figures of its fleet file.
 *
 * @param receivedM3s from linked basins; negative where a sluice takes water away
 */
public record ControlInput(double pumpedM3s, double powerKw, double gateM3s, double receivedM3s) {
    public static final ControlInput NONE = new ControlInput(0, 0, 0, 0);

    /** Of pumps that have been in these states since the period began. */
    public static ControlInput of(
            List<Actuator> pumps, ActuatorState[] states, double headM, double gateM3s, double seconds) {
        double pumpedM3s = 0;
        double powerKw = 0;
        for (int i = 0; i < states.length; i++) {
            if (states[i].isRunning()) {
                double output = pumps.get(i).rules().meanOutput(states[i].ageS(), seconds);
                ActuatorMode mode = pumps.get(i).modes().get(states[i].mode());
                pumpedM3s += output * mode.flowM3s(headM);
                powerKw += output * mode.powerKw(headM);
            }
        }
        return new ControlInput(pumpedM3s, powerKw, gateM3s, 0);
    }

    /** Of pumps that are up to speed. */
    public static ControlInput of(List<Actuator> pumps, ControlAction action, double headM) {
        ActuatorState[] states = new ActuatorState[pumps.size()];
        Arrays.setAll(states, i -> new ActuatorState(action.modes()[i], Double.POSITIVE_INFINITY));
        return of(pumps, states, headM, action.gateM3s(), 0);
    }

    public ControlInput receiving(double m3s) {
        return new ControlInput(pumpedM3s, powerKw, gateM3s, m3s);
    }
}
