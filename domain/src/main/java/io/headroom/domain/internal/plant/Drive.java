package io.headroom.domain.internal.plant;

import java.util.Arrays;
import java.util.List;

/**
 * What is done to a plant, as means over a period and by the figures of its fleet file.
 *
 * @param receivedM3s from linked basins; negative where a sluice takes water away
 */
public record Drive(double pumpedM3s, double powerKw, double gateM3s, double receivedM3s) {
    public static final Drive NONE = new Drive(0, 0, 0, 0);

    /** Of pumps that have been in these states since the period began. */
    public static Drive of(List<Pump> pumps, PumpState[] states, double headM, double gateM3s, double seconds) {
        double pumpedM3s = 0;
        double powerKw = 0;
        for (int i = 0; i < states.length; i++) {
            if (states[i].isRunning()) {
                double output = pumps.get(i).rules().meanOutput(states[i].ageS(), seconds);
                PumpMode mode = pumps.get(i).modes().get(states[i].mode());
                pumpedM3s += output * mode.flowM3s(headM);
                powerKw += output * mode.powerKw(headM);
            }
        }
        return new Drive(pumpedM3s, powerKw, gateM3s, 0);
    }

    /** Of pumps that are up to speed. */
    public static Drive of(List<Pump> pumps, Wish wish, double headM) {
        PumpState[] states = new PumpState[pumps.size()];
        Arrays.setAll(states, i -> new PumpState(wish.modes()[i], Double.POSITIVE_INFINITY));
        return of(pumps, states, headM, wish.gateM3s(), 0);
    }

    public Drive receiving(double m3s) {
        return new Drive(pumpedM3s, powerKw, gateM3s, m3s);
    }
}
