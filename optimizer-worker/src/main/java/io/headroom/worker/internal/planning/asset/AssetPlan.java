package io.headroom.worker.internal.planning.asset;

import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.PlanCheck;
import io.headroom.plant.Actuator;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanLimit;
import io.headroom.plant.PlanStart;
import io.headroom.plant.PlantModel;
import io.headroom.plant.Shortfall;
import io.headroom.plant.Trajectory;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The plan for one trigger, with what it was made from.
 *
 * @param sluices the sluices that the asset's commands steer
 * @param state the asset's state as the trigger gave it
 * @param steps the trajectory's steps, which it need not keep as a list itself
 */
public record AssetPlan(
        Asset asset,
        List<Sluice> sluices,
        AssetState state,
        PricedOutlook priced,
        Horizon horizon,
        PlanStart start,
        Trajectory trajectory,
        List<Trajectory.Step> steps) {

    /** This plan with a trajectory that has the same steps, but other alternatives. */
    public AssetPlan withAlternativesOf(Trajectory other) {
        return new AssetPlan(asset, sluices, state, priced, horizon, start, other, steps);
    }

    /** What the independent check finds wrong with the plan, if anything. */
    Optional<String> fault() {
        return new PlanCheck(asset.model(), horizon).firstFault(start.actuators(), start.isGateOpen(), steps);
    }

    Plan toRecord(Trigger trigger) {
        Optional<Shortfall> shortfall = trajectory.shortfall();
        return new Plan(
                asset.id(),
                trigger.getSequence(),
                trigger.getTime(),
                steps.get(0).from()[0],
                asset.model().actuators().stream().map(Actuator::id).toList(),
                steps.stream().map(this::toRecord).toList(),
                shortfall
                        .filter(found -> found.key().equals(Shortfall.WATER))
                        .map(Shortfall::amount)
                        .orElse(0.0),
                asset.model().gauge().name(),
                shortfall.map(Shortfall::description).orElse(""));
    }

    /**
     * The actuators as they were read, but with those marked unavailable that the head or an outage stops. The
     * dispatcher then does not hold them to their minimum run time.
     */
    List<PumpStatus> actuatorStatuses() {
        Trajectory.Step first = steps.get(0);
        double headM = asset.model().headM(first.from(), first.conditions());
        List<PumpStatus> statuses = new ArrayList<>(state.getPumps());
        for (int i = 0; i < statuses.size(); i++) {
            Actuator actuator = asset.model().actuators().get(i);
            if (headM < actuator.minHeadM()
                    || headM > actuator.maxHeadM()
                    || actuator.isOutDuring(first.start(), first.end())) {
                statuses.set(
                        i,
                        new PumpStatus(
                                actuator.id(),
                                statuses.get(i).getMode(),
                                statuses.get(i).getSince(),
                                false));
            }
        }
        return statuses;
    }

    /** The planned flow of each sluice at a time. A sluice that stays on its local control is left out. */
    Map<String, Double> sluiceFlowsM3s(Instant time, Function<Sluice, String> key) {
        Map<String, Double> flows = new LinkedHashMap<>();
        for (Sluice sluice : sluices) {
            List<Double> m3s = priced.outlook().getConditions().get(sluice.flowName());
            if (m3s != null) {
                flows.put(key.apply(sluice), m3s.get(priced.stepOf(time)));
            }
        }
        return flows;
    }

    static BindingLimit toRecord(PlanLimit limit) {
        return BindingLimit.valueOf(limit.name());
    }

    private PlanStep toRecord(Trajectory.Step step) {
        PlantModel model = asset.model();
        ControlInput input =
                ControlInput.of(model.actuators(), step.action(), model.headM(step.from(), step.conditions()));
        Map<String, Double> values =
                new TreeMap<>(model.readouts(step.from(), horizon.factors(), step.conditions(), input));
        for (int i = 1; i < step.to().length; i++) {
            values.put(model.stateNames().get(i), step.to()[i]);
        }
        values.putAll(sluiceFlowsM3s(step.start(), Sluice::flowName));
        return new PlanStep(
                step.start(),
                step.to()[0],
                step.meanKw(),
                step.action().gateM3s(),
                ActuatorStatuses.modeNames(model, step.action().modes()),
                priced.priceEurMwh(step.start()),
                step.waterEurM3() * 1000,
                toRecord(step.limit()),
                values);
    }
}
