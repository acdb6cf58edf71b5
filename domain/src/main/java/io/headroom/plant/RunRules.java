package io.headroom.plant;

import java.io.Serializable;

/**
 * How a pump may be switched. Run time counts from the start command.
 *
 * @param startS flow and power rise in a straight line over this time
 * @param startCostEur wear: it steers plans and prices, and is no cash in the ledger
 */
public record RunRules(double startS, double minRunS, double minRestS, double startCostEur) implements Serializable {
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
