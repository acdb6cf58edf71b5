package io.headroom.domain.internal.basin.dp;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlanStart;
import io.headroom.plant.ValueFunction;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The basin's dynamic programme as a {@link ValueFunction}.
 *
 * @param gateFactor the true flow through the gate divided by the commanded flow
 */
public record BasinValueFunction(WaterValue waterValue, double gateFactor) implements ValueFunction {
    /** The heap that a step's conditions, its tariff and the headers of its arrays take. */
    private static final long INPUT_BYTES_PER_STEP = 400;

    /**
     * Runs the backward pass for one basin.
     *
     * @param coupling what the basin's level costs the basins that it is linked to; null if it affects none
     */
    public static BasinValueFunction solve(Basin basin, Horizon horizon, @Nullable CouplingCosts coupling) {
        BasinProblem alone = BasinProblem.of(basin, horizon);
        double gateFactor = horizon.factors()[basin.parameters().indexOf(Parameter.GATE)];
        return new BasinValueFunction(
                new WaterValue(coupling == null ? alone : alone.inNetwork(alone.conditions(), coupling)), gateFactor);
    }

    @Override
    public BasinTrajectory rollOut(PlanStart start) {
        return rollOut(start, step -> 0);
    }

    /**
     * Rolls the plan forward from the start, with further inflow from linked basins.
     *
     * @param extraInflowM3s by step of the horizon: what linked basins now discharge beyond what the horizon expects
     */
    public BasinTrajectory rollOut(PlanStart start, IntToDoubleFunction extraInflowM3s) {
        BasinProblem problem = waterValue.problem();
        int running = problem.stepOf(start.time());
        BoundaryConditions now = BoundaryConditions.of(start.conditions());
        List<PlannedStep> plan = ForwardPass.plan(
                waterValue,
                new ForwardPass.Start(
                        start.time(),
                        new BasinState(levelAtStartM(start, now), start.actuators(), start.isGateOpen()),
                        step -> (step == running ? now : problem.conditions().get(step))
                                .receiving(extraInflowM3s.applyAsDouble(step))),
                start.tariffs(),
                start.steps(),
                start.stepsWithAlternatives());
        return new BasinTrajectory(waterValue, plan, gateFactor, FlexVolumeLimit.UNLINKED);
    }

    @Override
    public long sizeBytes() {
        return waterValue.sizeBytes()
                + INPUT_BYTES_PER_STEP * waterValue.problem().steps();
    }

    /** The measured level, carried forward to the start of the plan on the pumps that were running then. */
    private double levelAtStartM(PlanStart start, BoundaryConditions now) {
        double measuredM = start.measurement().state()[0];
        if (start.measurementAgeS() == 0 || start.isGateOpen()) {
            return measuredM;
        }
        Basin basin = waterValue.problem().basin();
        ControlInput input = ControlInput.of(basin.pumps(), start.measurement().action(), basin.headM(measuredM, now));
        return basin.levelAfterM(measuredM, now.inflowM3s() - input.pumpedM3s(), start.measurementAgeS());
    }
}
