package io.headroom.plant;

import java.io.Serializable;

/**
 * How an actuator may be switched. Run time counts from the start command.
 *
 * @param startS how long flow and power take to rise, in a straight line, after a start
 * @param startCostEur the wear of one start. It counts in plans and bid prices, but is not booked in the ledger
 */
public record RunRules(double startS, double minRunS, double minRestS, double startCostEur) implements Serializable {
    /** Switching is instant, costs nothing and may be done at any time. */
    public static final RunRules FREE = new RunRules(0, 0, 0, 0);

    /** The mean share of full flow and power over a period that begins {@code ageS} after the start command. */
    public double meanOutput(double ageS, double periodS) {
        if (ageS >= startS) {
            return 1;
        }
        if (periodS <= 0) {
            return ageS / startS;
        }
        double rampS = Math.min(periodS, startS - ageS);
        return (rampS * (ageS + rampS / 2) / startS + periodS - rampS) / periodS;
    }
}
