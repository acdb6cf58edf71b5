package io.headroom.jobs.internal.estimate;

import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.internal.records.Gaps;
import io.headroom.schemas.internal.state.Totals;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Integrates the flows and the power of a plant's actuators, gate and sluices between two readings. */
final class Doings {
    private Doings() {}

    /** Returns whether the state has a measured flow for the plant's gate, if it has one, and for these sluices. */
    static boolean isMeasured(PlantModel model, List<Sluice> sluices, AssetState state) {
        return (model.mostGateM3s() == 0 || state.getValues().containsKey(Gaps.GATE))
                && sluices.stream().allMatch(sluice -> state.getValues().containsKey(sluice.flowName()));
    }

    /**
     * Adds the time between two readings to the totals. What the later reading shows is taken to have held throughout,
     * unless an actuator reports when it switched.
     */
    static Totals added(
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
                i < model.pumps().size()
                        && before.getPumps().size() == after.getPumps().size()
                        && !Double.isNaN(headM);
                i++) {
            Pump pump = model.pumps().get(i);
            PumpStatus now = after.getPumps().get(i);
            double earlierS = now.getSince() == null
                    ? 0
                    : Math.max(0, Math.min(seconds, Quarters.secondsBetween(before.getTime(), now.getSince())));
            Drive earlier = drive(pump, before.getPumps().get(i), before.getTime(), earlierS, headM);
            Drive later = drive(pump, now, before.getTime(), seconds - earlierS, headM);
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
                totals.getGateM3() + seconds * after.getValues().getOrDefault(Gaps.GATE, 0.0),
                sluicedM3);
    }

    private static Drive drive(Pump pump, PumpStatus status, Instant from, double seconds, double headM) {
        double ageS = status.getSince() == null
                ? Double.POSITIVE_INFINITY
                : Math.max(0, Quarters.secondsBetween(status.getSince(), from));
        var state = new PumpState(pump.modeIndex(status.getMode()).orElse(Pump.OFF), ageS);
        return Drive.of(List.of(pump), new PumpState[] {state}, headM, 0, seconds);
    }
}
