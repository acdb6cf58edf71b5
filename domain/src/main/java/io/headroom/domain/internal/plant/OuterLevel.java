package io.headroom.domain.internal.plant;

import io.headroom.plant.PlantModel;
import org.jspecify.annotations.Nullable;

/** The level of the water that a plant discharges to. It is the one condition that telemetry measures. */
public final class OuterLevel {
    /** The name of the condition. */
    public static final String NAME = "outer_level_m";
    /** A measured outer level that is further than this from its forecast is taken for a failed gauge. */
    public static final double TOLERANCE_M = 0.6;

    /** How far the head at a pump may be from {@link #headM}, because of wind and sensor noise. */
    public static final double HEAD_TOLERANCE_M = 0.1;

    private OuterLevel() {}

    /** The index of the outer level among the plant's conditions; negative if the plant has none. */
    public static int indexIn(PlantModel model) {
        return model.conditionNames().indexOf(NAME);
    }

    /** Whether the plant has an outer level, and the measured one is too far from the expected one to be believed. */
    public static boolean isImplausible(PlantModel model, double[] expected, @Nullable Double measuredM) {
        int index = indexIn(model);
        return index >= 0 && measuredM != null && Math.abs(measuredM - expected[index]) > TOLERANCE_M;
    }

    /** A copy of the expected conditions, with the measured outer level if there is a plausible one. */
    public static double[] withMeasured(PlantModel model, double[] expected, @Nullable Double measuredM) {
        double[] conditions = expected.clone();
        int index = indexIn(model);
        if (index >= 0 && measuredM != null && Math.abs(measuredM - expected[index]) <= TOLERANCE_M) {
            conditions[index] = measuredM;
        }
        return conditions;
    }

    /** The head from a reading of the gauge and of the outer level alone, with every other condition at zero. */
    public static double headM(PlantModel model, double reading, double outerLevelM) {
        int index = indexIn(model);
        if (index < 0) {
            return 0;
        }
        double[] conditions = new double[model.conditionNames().size()];
        conditions[index] = outerLevelM;
        return model.headM(model.steadyState(reading, conditions), conditions);
    }
}
