package io.headroom.domain.internal.market;

import io.headroom.plant.RunRules;

/**
 * Tracks the aFRR power that a pool owes the TSO. When the setpoint grows, the power owed follows at the ramp rate of
 * the bid. When the setpoint shrinks, the power owed drops at once.
 */
public final class SetpointRamp {
    private final RunRules rise;
    private double setpointKw;
    private double fromKw;
    private double startS = Double.NEGATIVE_INFINITY;

    public SetpointRamp(double fullPowerS) {
        rise = new RunRules(fullPowerS, 0, 0, 0);
    }

    /** Applies a new setpoint. Calls must be in order of time. */
    public void applySetpoint(double atS, double newKw) {
        if (newKw != setpointKw) {
            double reachedKw = meanKw(atS, 0);
            setpointKw = newKw;
            fromKw = reachedKw * newKw <= 0 ? 0 : Math.abs(reachedKw) < Math.abs(newKw) ? reachedKw : newKw;
            startS = atS;
        }
    }

    /** Returns the energy owed over a period throughout which the latest setpoint holds. */
    public double owedWh(double atS, double seconds) {
        return meanKw(atS, seconds) * seconds / 3.6;
    }

    private double meanKw(double atS, double seconds) {
        return fromKw + (setpointKw - fromKw) * rise.meanOutput(atS - startS, seconds);
    }
}
