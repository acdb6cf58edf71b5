package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The safety rules that have the last word on what is written to a plant, whoever asked for it. */
final class Interlocks {
    /** A tripped interlock holds until the reading is back from its limit by this share of the band's width. */
    private static final double HYSTERESIS_SHARE = 0.1;

    private static final long HOUR_MS = 3_600_000;

    /**
     * The settings that may be written.
     *
     * @param overruleReason why the settings differ from the request; null if they are the same, or will be once every
     *     staggered start has had its turn
     * @param isStaggered whether a start is still waiting for its turn
     */
    record Verdict(
            ActuatorSettings settings,
            @Nullable String overruleReason,
            Map<Cause, String> alarms,
            boolean isStaggered) {}

    /** Why an interlock trips. Each cause raises its own alarm, so that one cannot hide another. */
    enum Cause {
        HIGH,
        DRY,
        STARTS
    }

    private final Safeguards safeguards;
    private final Map<String, List<Long>> startMillis = new TreeMap<>();
    private int @Nullable [] written;
    private boolean isHigh;
    private boolean isDry;

    Interlocks(Safeguards safeguards, Map<String, List<Long>> earlierStartMillis) {
        this.safeguards = safeguards;
        startMillis.putAll(earlierStartMillis);
    }

    Map<String, List<Long>> startMillis() {
        return Map.copyOf(startMillis);
    }

    Verdict apply(StationSnapshot at, ActuatorSettings asked) {
        if (at.asset.model() instanceof Basin basin) {
            return apply(at, basin, asked);
        }
        return new Verdict(
                new ActuatorSettings(
                        IntStream.range(0, asked.modes().length)
                                .map(i -> at.isUsable(i) ? asked.modes()[i] : Actuator.OFF)
                                .toArray(),
                        asked.gateM3s()),
                null,
                Map.of(),
                false);
    }

    private Verdict apply(StationSnapshot at, Basin basin, ActuatorSettings asked) {
        Band band = basin.bands().at(at.now);
        isHigh = at.value >= safeguards.highLimitM(basin, band) - (isHigh ? HYSTERESIS_SHARE * band.width() : 0);
        isDry = at.value <= safeguards.dryLimitM(band) + (isDry ? HYSTERESIS_SHARE * band.width() : 0);
        ActuatorSettings wanted =
                isDry ? ActuatorSettings.of(basin, id -> ActuatorMode.OFF, 0) : isHigh ? at.draining(asked) : asked;
        int[] modes = wanted.modes().clone();
        boolean isChanged = !Arrays.equals(modes, asked.modes()) || (isDry && asked.gateM3s() > 0);
        Map<Cause, String> alarms = new EnumMap<>(Cause.class);
        if (isHigh) {
            alarms.put(Cause.HIGH, "the level is at the high limit, so every pump runs that can");
        } else if (isDry && isChanged) {
            alarms.put(Cause.DRY, "the level is at the dry-running limit, so nothing may drain");
        }
        String overruled = isChanged ? alarms.get(isHigh ? Cause.HIGH : Cause.DRY) : null;
        long nowMs = at.now.toEpochMilli();
        long lastStartMs = startMillis.values().stream()
                .flatMap(List::stream)
                .filter(start -> start <= nowMs)
                .max(Long::compare)
                .orElse(0L);
        boolean isStaggered = false;
        for (int i = 0; i < modes.length; i++) {
            String id = basin.actuators().get(i).id();
            if (modes[i] != Actuator.OFF && !at.isUsable(i)) {
                modes[i] = Actuator.OFF;
                overruled = Objects.requireNonNullElse(overruled, "pump " + id + " is out of service");
            } else if (isStart(at, i, modes)) {
                // Preventing a flood outranks wear, so the limit on starts does not apply at high water.
                if (!isHigh && startsInLastHour(id, nowMs).size() >= safeguards.startsPerHour()) {
                    modes[i] = Actuator.OFF;
                    overruled = "pump " + id + " has had its " + safeguards.startsPerHour() + " starts in this hour";
                    alarms.put(Cause.STARTS, overruled);
                } else if (nowMs - lastStartMs < 1000 * safeguards.staggerS()) {
                    modes[i] = Actuator.OFF;
                    isStaggered = true;
                } else {
                    lastStartMs = nowMs;
                }
            }
        }
        return new Verdict(new ActuatorSettings(modes, wanted.gateM3s()), overruled, alarms, isStaggered);
    }

    /** Notes settings that have been written, and counts the starts among them. */
    void onWritten(StationSnapshot at, ActuatorSettings actuatorSettings) {
        long nowMs = at.now.toEpochMilli();
        for (int i = 0; i < actuatorSettings.modes().length; i++) {
            if (isStart(at, i, actuatorSettings.modes())) {
                String id = at.asset.model().actuators().get(i).id();
                startMillis.put(
                        id,
                        Stream.concat(startsInLastHour(id, nowMs).stream(), Stream.of(nowMs))
                                .toList());
            }
        }
        written = actuatorSettings.modes();
    }

    /**
     * Forgets the last write. The plant has been under local control since, so only a reading tells what is running.
     */
    void forgetLastWrite() {
        written = null;
    }

    private boolean isStart(StationSnapshot at, int pump, int[] modes) {
        return modes[pump] != Actuator.OFF
                && (written == null ? !at.actuators[pump].isRunning() : written[pump] == Actuator.OFF);
    }

    private List<Long> startsInLastHour(String pumpId, long nowMs) {
        return startMillis.getOrDefault(pumpId, List.of()).stream()
                .filter(start -> Math.abs(nowMs - start) < HOUR_MS)
                .toList();
    }
}
