package io.headroom.domain.internal.basin;

import io.headroom.plant.ActuatorMode;

/** A pump running at one speed, so that the head alone sets its flow and its power. */
public record CurveMode(String name, Quadratic flowByHead, Quadratic powerByHead) implements ActuatorMode {
    /**
     * A mode from the two straight lines that pump tests give: head = headSlope × flow + headAtNoFlowM, and power =
     * powerSlope × flow + powerAtNoFlowKw.
     */
    public static CurveMode ofLines(
            String name, double headSlope, double headAtNoFlowM, double powerSlope, double powerAtNoFlowKw) {
        var flow = new Quadratic(-headAtNoFlowM / headSlope, 1 / headSlope, 0);
        return new CurveMode(
                name,
                flow,
                new Quadratic(powerAtNoFlowKw + powerSlope * flow.constant(), powerSlope * flow.linear(), 0));
    }

    @Override
    public double flowM3s(double headM) {
        return flowByHead.at(headM);
    }

    @Override
    public double powerKw(double headM) {
        return powerByHead.at(headM);
    }
}
