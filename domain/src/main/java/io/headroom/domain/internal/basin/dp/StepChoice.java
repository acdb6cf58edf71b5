package io.headroom.domain.internal.basin.dp;

/**
 * One way to run the pumps and the gate during a step, evaluated on the exact physics.
 *
 * @param meanKw the mean power over the step, which is less than {@code steadyKw} while pumps start
 * @param position the volume at the end of the step, as a position on the grid
 * @param laterEur the start costs of this choice, plus the cost of the rest of the horizon
 */
public record StepChoice(
        int combination,
        double pumpedM3s,
        double gateM3s,
        double meanKw,
        double steadyKw,
        int nextRunState,
        double position,
        double stepEur,
        double laterEur) {

    double totalEur() {
        return stepEur + laterEur;
    }
}
