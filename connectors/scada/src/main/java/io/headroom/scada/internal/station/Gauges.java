package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.scada.internal.link.Sample;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.internal.text.Numbers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns tag samples into checked telemetry. A bad, impossible or stuck value becomes null, and the reason is listed
 * among the faults.
 */
public final class Gauges {
    private static final double FURTHEST_HEAD_M = 100;
    private static final double MOST_POWER_SHARE = 3;
    private static final double MOST_KWH = 1e12;
    private static final double MOST_M3S = 1e5;
    private static final double RESTING_SHARE = 1 / 12.0;

    private final Asset asset;
    private final Safeguards safeguards;
    private final Map<String, PumpStatus> pumps = new LinkedHashMap<>();
    private double lastLevelM = Double.NaN;
    private double stillS;
    private Instant lastAt = Instant.MIN;

    /**
     * Creates a validator that goes on from the actuators' last known states, which tell how long each has run or
     * rested.
     */
    public Gauges(Asset asset, Safeguards safeguards, List<PumpStatus> lastSeen) {
        this.asset = asset;
        this.safeguards = safeguards;
        lastSeen.forEach(pump -> pumps.put(pump.getId(), pump));
    }

    List<PumpStatus> lastSeen() {
        return List.copyOf(pumps.values());
    }

    public Telemetry read(Map<String, Sample> samples, Instant now) {
        var check = new Check(samples, new ArrayList<>());
        PlantModel model = asset.model();
        Gauge gauge = model.gauge();
        Band band = model.bands().at(now);
        List<PumpStatus> statuses = model.pumps().stream()
                .flatMap(pump -> status(pump, check, now).stream())
                .toList();
        Double gateM3s = check.within(Tags.GATE, -MOST_M3S, MOST_M3S);
        Map<String, Double> values = new TreeMap<>();
        for (String name : model.stateNames()) {
            Optional.ofNullable(
                            check.within(name, band.lowM() - gauge.implausible(), band.highM() + gauge.implausible()))
                    .ifPresent(value -> values.put(name, value));
        }
        Double level = values.get(gauge.name());
        boolean drains = statuses.stream().anyMatch(pump -> !pump.getMode().equals(PumpMode.OFF))
                || (gateM3s != null && gateM3s > 0);
        if (level != null && isStuck(level, drains, now)) {
            check.faults.add(gauge.name() + " is stuck");
            values.remove(gauge.name());
        }
        Double kwh = check.within(Tags.METER, 0, MOST_KWH);
        double mostKw = MOST_POWER_SHARE * model.usualPowerKw() + 10;
        // A power meter may read slightly below zero at rest.
        Double powerKw = check.within(Tags.POWER, -mostKw / 100, mostKw);
        Double outerM = check.within(Tags.OUTER_LEVEL, band.lowM() - FURTHEST_HEAD_M, band.highM() + FURTHEST_HEAD_M);
        // A manual switch that cannot be read counts as being on manual.
        boolean isManual =
                samples.containsKey(Tags.MANUAL) && !Objects.equals(check.within(Tags.MANUAL, 0, Short.MAX_VALUE), 0.0);
        return new Telemetry(
                asset.id(),
                now,
                values.remove(Gauge.WATER_LEVEL.name()),
                outerM,
                powerKw,
                kwh == null ? null : Math.round(kwh * 1000),
                statuses,
                gateM3s,
                isManual,
                check.faults,
                values);
    }

    private Optional<PumpStatus> status(Pump pump, Check check, Instant now) {
        Double number = check.within(Tags.of(pump, Tags.MODE), 0, pump.modes().size());
        String faultTag = Tags.of(pump, Tags.FAULT);
        Double fault = check.samples.containsKey(faultTag)
                ? check.within(faultTag, Short.MIN_VALUE, 0xffff)
                : Double.valueOf(0);
        // An unreadable fault tag makes the status unknown. Treating it as a trip would keep a sound actuator off.
        if (number == null || fault == null) {
            return Optional.empty();
        }
        String mode = pump.modeName((int) Math.round(number) - 1);
        PumpStatus before = pumps.get(pump.id());
        Instant since = before == null
                ? null
                : before.getMode().equals(PumpMode.OFF) == mode.equals(PumpMode.OFF) ? before.getSince() : now;
        // A start or stop time in the future means that the clock was set back.
        var status = new PumpStatus(pump.id(), mode, since != null && since.isAfter(now) ? now : since, fault == 0);
        pumps.put(pump.id(), status);
        return Optional.of(status);
    }

    /**
     * Adds to the time for which the reading has not changed, and returns whether that time is too long. A plant at
     * rest may well keep its reading, so time at rest counts for less.
     */
    private boolean isStuck(double levelM, boolean drains, Instant now) {
        stillS = levelM != lastLevelM
                ? 0
                : stillS
                        + (drains ? 1 : RESTING_SHARE)
                                * Math.max(0, Math.min(Quarters.SECONDS, Quarters.secondsBetween(lastAt, now)));
        lastLevelM = levelM;
        lastAt = now;
        return stillS >= 60 * safeguards.stuckMin();
    }

    private record Check(Map<String, Sample> samples, List<String> faults) {
        /**
         * Returns the tag's value, or notes a fault and returns null if it is bad or out of range. A tag that the map
         * lacks gives null without a fault.
         */
        @Nullable
        Double within(String tag, double least, double most) {
            Sample sample = samples.get(tag);
            if (sample == null) {
                return null;
            }
            if (sample.value() >= least && sample.value() <= most) {
                return sample.value() + 0.0;
            }
            faults.add(tag + " "
                    + (sample.isGood()
                            ? "reads " + Numbers.show(sample.value()) + ", which is impossible"
                            : sample.fault()));
            return null;
        }
    }
}
