package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.ControlAction;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.records.ValueKeys;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Works out from a trigger where an asset's plan begins. */
final class PlanStarts {
    private final Asset asset;
    private final PlantModel model;
    /**
     * The actuators' states under each asset's last plan. They give the aFRR baseline while an activation moves the
     * actuators off that plan.
     */
    private final StateTable<Lineup> plannedLineups;
    /** Set while the measured outer level is being ignored. */
    private final StateFlag isOuterLevelIgnored;

    PlanStarts(Asset asset, KeyedState state) {
        this.asset = asset;
        model = asset.model();
        plannedLineups = state.table(Lineup.class);
        isOuterLevelIgnored = state.flag("outer level/" + asset.id());
    }

    PlanStart of(
            Trigger trigger,
            AssetState state,
            CachedValueFunction solved,
            int steps,
            int stepsWithAlternatives,
            Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();
        double[] expected = solved.horizon().conditions().get(solved.horizon().stepOf(now));
        double[] conditions = measuredConditions(expected, state, now, out);
        var measuredAction = new ControlAction(
                ActuatorStatuses.modeIndices(model, state.getPumps()),
                state.getValues().getOrDefault(ValueKeys.GATE_FLOW, 0.0));
        return new PlanStart(
                now,
                new PlanStart.Measurement(state.getTime(), stateVector(state, conditions), measuredAction),
                ActuatorStatuses.states(model, statusesToPlanFrom(trigger, state), now),
                conditions,
                solved.priced().tariffsWith(trigger.getNear()),
                steps,
                stepsWithAlternatives);
    }

    /** Stores the modes of the plan's first step, for the next plan to start from if an activation intervenes. */
    void rememberLineup(Trigger trigger, AssetState state, int[] plannedModes) {
        Instant now = trigger.getTime();
        plannedLineups.put(
                asset.id(),
                new Lineup(
                        now, ActuatorStatuses.switched(model, statusesToPlanFrom(trigger, state), plannedModes, now)));
    }

    private List<PumpStatus> statusesToPlanFrom(Trigger trigger, AssetState state) {
        Lineup planned = trigger.getOffPlan() ? plannedLineups.get(asset.id()) : null;
        return planned != null && ActuatorStatuses.matchPlant(model, planned.getPumps())
                ? planned.getPumps()
                : state.getPumps();
    }

    /**
     * An implausible outer level is ignored, since a failed gauge could otherwise stop every pump and shut the gate.
     */
    private double[] measuredConditions(
            double[] expected, AssetState state, Instant now, Consumer<SpecificRecord> out) {
        Double outerM = Quarters.of(state.getTime()) == Quarters.of(now) ? state.getOuterLevelM() : null;
        if (isOuterLevelIgnored.updateAndDetectRise(OuterLevel.isImplausible(model, expected, outerM))) {
            out.accept(Alarms.of(
                    AlarmKind.BAD_READING,
                    asset.id(),
                    now,
                    String.format(
                            Locale.ROOT,
                            "the outer level reads %.2f m; plans use the forecast of %.2f m",
                            outerM,
                            expected[OuterLevel.indexIn(model)])));
        }
        return OuterLevel.withMeasured(model, expected, outerM);
    }

    /** The state variables that were estimated, with steady-state values for any others. */
    private double[] stateVector(AssetState state, double[] conditions) {
        double[] vector = model.steadyState(state.getLevelM(), conditions);
        for (int i = 1; i < vector.length; i++) {
            vector[i] = state.getValues().getOrDefault(model.stateNames().get(i), vector[i]);
        }
        return vector;
    }
}
