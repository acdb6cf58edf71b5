package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.Quarters;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Set;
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

    /** The head at which stations are sized up whose outer level is not fixed. */
    private static final double USUAL_HEAD_M = 2;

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

    /** This basin with some pumps out of service for good. */
    public Basin without(Set<String> pumpIds) {
        List<Outage> always = List.of(new Outage(Instant.MIN, Instant.MAX));
        List<Pump> left = pumps.stream()
                .map(pump -> pumpIds.contains(pump.id())
                        ? new Pump(pump.id(), pump.modes(), pump.minHeadM(), pump.maxHeadM(), pump.rules(), always)
                        : pump)
                .toList();
        return new Basin(storage, bands, safetyMarginM, left, maxPumpedM3s, crestM, gate, surroundings, levelControl);
    }

    /** The longest minimum run time, in whole quarter-hours. */
    public int longestRunQuarters() {
        double seconds = 0;
        for (Pump pump : pumps) {
            seconds = Math.max(seconds, pump.rules().minRunS());
        }
        return (int) Math.ceil(seconds / Quarters.SECONDS);
    }

    /** The station's size, for where the real head is not at hand. */
    public double usualPowerKw() {
        Source outer = surroundings.outerLevelM();
        return mostPowerKw(
                outer.series() == null
                        ? headM(bands.at(Instant.EPOCH).targetM(), new Weather(0, outer.offset(), 0))
                        : USUAL_HEAD_M);
    }

    /** Whether a pump that has started stays locked beyond the next quarter-hour, so that aFRR cannot switch it to and fro. */
    public boolean isSlowToSwitch() {
        return longestRunQuarters() > 1;
    }
}
