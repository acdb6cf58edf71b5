package io.headroom.jobs.internal.estimate;

import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.internal.records.ValueKeys;
import io.headroom.schemas.internal.state.Totals;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Integrates the flows and the power of a plant's actuators, gate and sluices between two readings. */
final class ActuatorTotals {
    private ActuatorTotals() {}

    /** Returns whether the state has a measured flow for the plant's gate, if it has one, and for these sluices. */
    static boolean hasMeasuredFlows(PlantModel model, List<Sluice> sluices, AssetState state) {
        return (model.maxGateM3s() == 0 || state.getValues().containsKey(ValueKeys.GATE_FLOW))
                && sluices.stream().allMatch(sluice -> state.getValues().containsKey(sluice.flowName()));
    }

    /**
     * Adds the time between two readings to the totals. What the later reading shows is taken to have held throughout,
     * unless an actuator reports when it switched.
     */
    static Totals accumulate(
            PlantModel model,
            List<Sluice> sluices,
            double[] conditions,
            Totals totals,
            AssetState before,
            AssetState after) {
        double seconds = Quarters.secondsBetween(before.getTime(), after.getTime());
        double headM = model.headM(new double[] {before.getLevelM()}, conditions);
        double pumpedM3 = totals.getPumpedM3();
        double usedKj = totals.getUsedKj();
        for (int i = 0;
                i < model.actuators().size()
                        && before.getPumps().size() == after.getPumps().size()
                        && !Double.isNaN(headM);
                i++) {
            Actuator actuator = model.actuators().get(i);
            PumpStatus status = after.getPumps().get(i);
            double earlierS = status.getSince() == null
                    ? 0
                    : Math.max(0, Math.min(seconds, Quarters.secondsBetween(before.getTime(), status.getSince())));
            ControlInput earlier = controlInput(actuator, before.getPumps().get(i), before.getTime(), earlierS, headM);
            ControlInput later = controlInput(actuator, status, before.getTime(), seconds - earlierS, headM);
            pumpedM3 += earlier.pumpedM3s() * earlierS + later.pumpedM3s() * (seconds - earlierS);
            usedKj += earlier.powerKw() * earlierS + later.powerKw() * (seconds - earlierS);
        }
        Map<String, Double> sluicedM3 = new TreeMap<>();
        sluices.forEach(sluice -> sluicedM3.put(
                sluice.id(),
                totals.getSluicedM3().getOrDefault(sluice.id(), 0.0)
                        + seconds * after.getValues().getOrDefault(sluice.flowName(), 0.0)));
        return new Totals(
                pumpedM3,
                usedKj,
                totals.getGateM3() + seconds * after.getValues().getOrDefault(ValueKeys.GATE_FLOW, 0.0),
                sluicedM3);
    }

    private static ControlInput controlInput(
            Actuator actuator, PumpStatus status, Instant from, double seconds, double headM) {
        double ageS = status.getSince() == null
                ? Double.POSITIVE_INFINITY
                : Math.max(0, Quarters.secondsBetween(status.getSince(), from));
        var state = new ActuatorState(actuator.modeIndex(status.getMode()).orElse(Actuator.OFF), ageS);
        return ControlInput.of(List.of(actuator), new ActuatorState[] {state}, headM, 0, seconds);
    }
}
