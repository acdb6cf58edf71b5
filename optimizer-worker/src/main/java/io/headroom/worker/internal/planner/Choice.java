package io.headroom.worker.internal.planner;

/**
 * One way to spend a step, on the exact physics.
 *
 * @param meanKw power over the step, less than {@code steadyKw} while pumps start
 * @param position where it ends on the grid
 * @param laterEur its start costs and the cost of the rest of the horizon
 */
record Choice(
        int combination,
        double pumpedM3s,
        double gateM3s,
        double meanKw,
        double steadyKw,
        int state,
        double position,
        double stepEur,
        double laterEur) {

    double totalEur() {
        return stepEur + laterEur;
    }
}
