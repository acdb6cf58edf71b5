package io.headroom.domain.internal.basin.dp;

/**
 * What the level of a linked basin costs the rest of its network, at the end of each step.
 *
 * @param levelM the level that the network's plan proposes
 * @param slopeEurM3 the toll on the water that the basin discharges, converted to a price on the water that it holds
 * @param trackingEurM6 the weight of the squared difference in volume from the proposed level
 */
public record CouplingCosts(double[] levelM, double[] slopeEurM3, double trackingEurM6) {
    double costEur(int step, double aboveM3) {
        return aboveM3 * (slopeEurM3[step] + trackingEurM6 * aboveM3);
    }
}
