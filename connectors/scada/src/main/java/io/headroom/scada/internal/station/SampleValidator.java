package io.headroom.scada.internal.station;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import io.headroom.scada.internal.protocol.TagSample;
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
public final class SampleValidator {
    private static final double MAX_HEAD_M = 100;
    private static final double MAX_POWER_FACTOR = 3;
    private static final double MAX_METER_KWH = 1e12;
    private static final double MAX_GATE_M3S = 1e5;
    private static final double REST_TIME_WEIGHT = 1 / 12.0;

    private final Asset asset;
    private final Safeguards safeguards;
    private final Map<String, PumpStatus> lastStatuses = new LinkedHashMap<>();
    private double lastValue = Double.NaN;
    private double unchangedS;
    private Instant lastReadAt = Instant.MIN;

    /**
     * Creates a validator that goes on from the actuators' last known states, which tell how long each has run or
     * rested.
     */
    public SampleValidator(Asset asset, Safeguards safeguards, List<PumpStatus> lastSeen) {
        this.asset = asset;
        this.safeguards = safeguards;
        lastSeen.forEach(pump -> lastStatuses.put(pump.getId(), pump));
    }

    List<PumpStatus> lastStatuses() {
        return List.copyOf(lastStatuses.values());
    }

    public Telemetry toTelemetry(Map<String, TagSample> samples, Instant now) {
        var check = new RangeCheck(samples, new ArrayList<>());
        PlantModel model = asset.model();
        Gauge gauge = model.gauge();
        Band band = model.bands().at(now);
        List<PumpStatus> statuses = model.actuators().stream()
                .flatMap(actuator -> readStatus(actuator, check, now).stream())
                .toList();
        Double gateM3s = check.valueWithin(TagNames.GATE, -MAX_GATE_M3S, MAX_GATE_M3S);
        Map<String, Double> values = new TreeMap<>();
        for (String name : model.stateNames()) {
            Optional.ofNullable(check.valueWithin(
                            name, band.low() - gauge.maxPlausibleBreach(), band.high() + gauge.maxPlausibleBreach()))
                    .ifPresent(value -> values.put(name, value));
        }
        Double reading = values.get(gauge.name());
        boolean isWorking = statuses.stream().anyMatch(pump -> !pump.getMode().equals(ActuatorMode.OFF))
                || (gateM3s != null && gateM3s > 0);
        if (reading != null && updateStuckTimer(reading, isWorking, now)) {
            check.faults.add(gauge.name() + " is stuck");
            values.remove(gauge.name());
        }
        Double kwh = check.valueWithin(TagNames.METER, 0, MAX_METER_KWH);
        double maxKw = MAX_POWER_FACTOR * model.nominalPowerKw() + 10;
        // A power meter may read slightly below zero at rest.
        Double powerKw = check.valueWithin(TagNames.POWER, -maxKw / 100, maxKw);
        Double outerM = check.valueWithin(TagNames.OUTER_LEVEL, band.low() - MAX_HEAD_M, band.high() + MAX_HEAD_M);
        // A manual switch that cannot be read counts as being on manual.
        boolean isManual = samples.containsKey(TagNames.MANUAL)
                && !Objects.equals(check.valueWithin(TagNames.MANUAL, 0, Short.MAX_VALUE), 0.0);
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

    private Optional<PumpStatus> readStatus(Actuator actuator, RangeCheck check, Instant now) {
        Double number = check.valueWithin(
                TagNames.ofActuator(asset.model().gauge(), actuator, TagNames.MODE),
                0,
                actuator.modes().size());
        String faultTag = TagNames.ofActuator(asset.model().gauge(), actuator, TagNames.FAULT);
        Double fault = check.samples.containsKey(faultTag)
                ? check.valueWithin(faultTag, Short.MIN_VALUE, 0xffff)
                : Double.valueOf(0);
        // An unreadable fault tag makes the status unknown. Treating it as a trip would keep a sound actuator off.
        if (number == null || fault == null) {
            return Optional.empty();
        }
        String mode = actuator.modeName((int) Math.round(number) - 1);
        PumpStatus before = lastStatuses.get(actuator.id());
        Instant since = before == null
                ? null
                : before.getMode().equals(ActuatorMode.OFF) == mode.equals(ActuatorMode.OFF) ? before.getSince() : now;
        // A start or stop time in the future means that the clock was set back.
        var status = new PumpStatus(actuator.id(), mode, since != null && since.isAfter(now) ? now : since, fault == 0);
        lastStatuses.put(actuator.id(), status);
        return Optional.of(status);
    }

    /**
     * Adds to the time for which the reading has not changed, and returns whether that time is too long. A plant at
     * rest may well keep its reading, so time at rest counts for less.
     */
    private boolean updateStuckTimer(double value, boolean isWorking, Instant now) {
        unchangedS = value != lastValue
                ? 0
                : unchangedS
                        + (isWorking ? 1 : REST_TIME_WEIGHT)
                                * Math.max(0, Math.min(Quarters.SECONDS, Quarters.secondsBetween(lastReadAt, now)));
        lastValue = value;
        lastReadAt = now;
        return unchangedS >= 60 * safeguards.stuckMin();
    }

    private record RangeCheck(Map<String, TagSample> samples, List<String> faults) {
        /**
         * Returns the tag's value, or notes a fault and returns null if it is bad or out of range. A tag that the map
         * lacks gives null without a fault.
         */
        @Nullable
        Double valueWithin(String tag, double min, double max) {
            TagSample sample = samples.get(tag);
            if (sample == null) {
                return null;
            }
            if (sample.value() >= min && sample.value() <= max) {
                return sample.value() + 0.0;
            }
            faults.add(tag + " "
                    + (sample.isGood()
                            ? "reads " + Numbers.format(sample.value()) + ", which is impossible"
                            : sample.fault()));
            return null;
        }
    }
}
