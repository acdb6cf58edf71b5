package io.headroom.scada.internal.station;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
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
    private static final double CLEARS_SHARE = 0.1;

    private static final long HOUR_MS = 3_600_000;

    /**
     * The settings that may be written.
     *
     * @param overruled why the settings differ from the request; null if they are the same, or will be once every
     *     staggered start has had its turn
     * @param isStaggered whether a start is still waiting for its turn
     */
    record Verdict(Setting setting, @Nullable String overruled, Map<Cause, String> alarms, boolean isStaggered) {}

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

    Verdict apply(Situation at, Setting asked) {
        if (at.asset.model() instanceof Basin basin) {
            return apply(at, basin, asked);
        }
        return new Verdict(
                new Setting(
                        IntStream.range(0, asked.modes().length)
                                .map(i -> at.isUsable(i) ? asked.modes()[i] : Pump.OFF)
                                .toArray(),
                        asked.gateM3s()),
                null,
                Map.of(),
                false);
    }

    private Verdict apply(Situation at, Basin basin, Setting asked) {
        Band band = basin.bands().at(at.now);
        isHigh = at.levelM >= safeguards.highM(basin, band) - (isHigh ? CLEARS_SHARE * band.widthM() : 0);
        isDry = at.levelM <= safeguards.dryM(band) + (isDry ? CLEARS_SHARE * band.widthM() : 0);
        Setting wanted = isDry ? Setting.of(basin, id -> PumpMode.OFF, 0) : isHigh ? at.draining(asked) : asked;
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
            String id = basin.pumps().get(i).id();
            if (modes[i] != Pump.OFF && !at.isUsable(i)) {
                modes[i] = Pump.OFF;
                overruled = Objects.requireNonNullElse(overruled, "pump " + id + " is out of service");
            } else if (starts(at, i, modes)) {
                // Preventing a flood outranks wear, so the limit on starts does not apply at high water.
                if (!isHigh && recent(id, nowMs).size() >= safeguards.startsPerHour()) {
                    modes[i] = Pump.OFF;
                    overruled = "pump " + id + " has had its " + safeguards.startsPerHour() + " starts in this hour";
                    alarms.put(Cause.STARTS, overruled);
                } else if (nowMs - lastStartMs < 1000 * safeguards.staggerS()) {
                    modes[i] = Pump.OFF;
                    isStaggered = true;
                } else {
                    lastStartMs = nowMs;
                }
            }
        }
        return new Verdict(new Setting(modes, wanted.gateM3s()), overruled, alarms, isStaggered);
    }

    /** Notes settings that have been written, and counts the starts among them. */
    void written(Situation at, Setting setting) {
        long nowMs = at.now.toEpochMilli();
        for (int i = 0; i < setting.modes().length; i++) {
            if (starts(at, i, setting.modes())) {
                String id = at.asset.model().pumps().get(i).id();
                startMillis.put(
                        id,
                        Stream.concat(recent(id, nowMs).stream(), Stream.of(nowMs))
                                .toList());
            }
        }
        written = setting.modes();
    }

    /**
     * Forgets the last write. The plant has been under local control since, so only a reading tells what is running.
     */
    void forget() {
        written = null;
    }

    private boolean starts(Situation at, int pump, int[] modes) {
        return modes[pump] != Pump.OFF && (written == null ? !at.pumps[pump].isRunning() : written[pump] == Pump.OFF);
    }

    private List<Long> recent(String pumpId, long nowMs) {
        return startMillis.getOrDefault(pumpId, List.of()).stream()
                .filter(start -> Math.abs(nowMs - start) < HOUR_MS)
                .toList();
    }
}
