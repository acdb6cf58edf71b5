package io.headroom.worker.internal.planner;

/**
 * What a linked basin's level costs its network, by step and at the step's end.
 *
 * @param slopeEurM3 the toll on what it discharges, turned into a price on what it holds
 * @param pullEurM6 the weight of the squared volume between its level and the joint plan's
 */
public record Guide(double[] levelM, double[] slopeEurM3, double pullEurM6) {
    double costEur(int step, double aboveM3) {
        return aboveM3 * (slopeEurM3[step] + pullEurM6 * aboveM3);
    }
}
