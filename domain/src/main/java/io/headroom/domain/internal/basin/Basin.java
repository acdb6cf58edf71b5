package io.headroom.domain.internal.basin;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A basin and the station that drains it.
 *
 * @param safetyMarginM plans keep this far inside the band
 * @param maxPumpedM3s the most that the pumps may lift together; infinite where only their curves limit it
 * @param crestM an overflow that the pumps must lift to when the outer level is below it; else negative infinity
 */
public record Basin(
        Storage storage,
        BandCalendar bands,
        double safetyMarginM,
        List<Pump> pumps,
        double maxPumpedM3s,
        double crestM,
        @Nullable Gate gate,
        Surroundings surroundings,
        LevelControl levelControl)
        implements Serializable {

    public Basin {
        pumps = List.copyOf(pumps);
    }

    public double headM(double levelM, Weather weather) {
        return Math.max(crestM, weather.outerLevelM()) - levelM - weather.windSetUpM();
    }

    public double fallM(double levelM, Weather weather) {
        return levelM + weather.windSetUpM() - weather.outerLevelM();
    }

    public double gateCapacityM3s(double levelM, Weather weather, boolean isOpen) {
        return gate == null ? 0 : gate.capacityM3s(fallM(levelM, weather), isOpen);
    }

    /** The water balance. */
    public double levelAfterM(double levelM, double netInflowM3s, double seconds) {
        return storage.levelM(storage.volumeM3(levelM) + netInflowM3s * seconds);
    }

    /** The most power that the station can take at this head. */
    public double mostPowerKw(double headM) {
        double totalKw = 0;
        for (Pump pump : pumps) {
            double head = Math.max(pump.minHeadM(), Math.min(pump.maxHeadM(), headM));
            totalKw += pump.modes().stream()
                    .mapToDouble(mode -> mode.powerKw(head))
                    .max()
                    .orElse(0);
        }
        return totalKw;
    }
}
