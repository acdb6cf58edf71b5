package io.headroom.scada.internal.station;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The safety rules that have the last word on what is written to a plant, whoever asked for it. */
final class Interlocks {
    /** A tripped interlock holds until the reading is back from its limit by this share of the band's width. */
    private static final double HYSTERESIS_SHARE = 0.1;

    private static final long HOUR_MS = 3_600_000;

    /**
     * The action that may be written.
     *
     * @param overruleReason why the action differs from the request; null if it is the same, or will be once every
     *     staggered start has had its turn
     * @param isStaggered whether a start is still waiting for its turn
     */
    record Verdict(
            ControlAction action, @Nullable String overruleReason, Map<Cause, String> alarms, boolean isStaggered) {}

    /** Why an interlock trips. Each cause raises its own alarm, so that one cannot hide another. */
    enum Cause {
        /** The gauge has reached the limit that it drifts towards, such as high water in a basin. */
        DRIFT_LIMIT,
        /** The actuators have pushed the gauge to the opposite limit, such as a basin that is pumped dry. */
        OVERSHOOT_LIMIT,
        STARTS
    }

    private final Safeguards safeguards;
    private final Map<String, List<Long>> startMillis = new TreeMap<>();
    private int @Nullable [] lastWritten;
    private boolean isAtDriftLimit;
    private boolean isAtOvershootLimit;

    Interlocks(Safeguards safeguards, Map<String, List<Long>> earlierStartMillis) {
        this.safeguards = safeguards;
        startMillis.putAll(earlierStartMillis);
    }

    Map<String, List<Long>> startMillis() {
        return Map.copyOf(startMillis);
    }

    Verdict apply(StationSnapshot plant, ControlAction requested) {
        PlantModel model = plant.asset.model();
        if (plant.hasLimitInterlocks()) {
            updateLimitTrips(plant);
        }
        ControlAction allowed = isAtOvershootLimit
                ? ControlActions.fromModeNames(model, id -> ActuatorMode.OFF, 0)
                : isAtDriftLimit ? plant.activeAndAtLeast(requested) : requested;
        int[] modes = allowed.modes().clone();
        boolean isChanged = !Arrays.equals(modes, requested.modes()) || (isAtOvershootLimit && requested.gateM3s() > 0);
        Map<Cause, String> alarms = new EnumMap<>(Cause.class);
        boolean driftsUp = model.driftsTowards() == Band.Edge.HIGH;
        if (isAtDriftLimit) {
            alarms.put(Cause.DRIFT_LIMIT, limitMessage(model.gauge(), driftsUp, "every usable %s must run"));
        } else if (isAtOvershootLimit && isChanged) {
            alarms.put(Cause.OVERSHOOT_LIMIT, limitMessage(model.gauge(), !driftsUp, "no %s may run and no gate open"));
        }
        String overruleReason =
                isChanged ? alarms.get(isAtDriftLimit ? Cause.DRIFT_LIMIT : Cause.OVERSHOOT_LIMIT) : null;
        long nowMs = plant.now.toEpochMilli();
        long lastStartMs = startMillis.values().stream()
                .flatMap(List::stream)
                .filter(start -> start <= nowMs)
                .max(Long::compare)
                .orElse(0L);
        boolean isStaggered = false;
        for (int i = 0; i < modes.length; i++) {
            Actuator actuator = model.actuators().get(i);
            if (modes[i] != Actuator.OFF && !plant.isUsable(i)) {
                modes[i] = Actuator.OFF;
                overruleReason =
                        Objects.requireNonNullElse(overruleReason, model.describe(actuator) + " is out of service");
            } else if (isLimitedStart(plant, i, modes)) {
                // Keeping the band outranks wear, so the limit on starts does not apply at the drift limit.
                if (!isAtDriftLimit && startsInLastHour(actuator.id(), nowMs).size() >= safeguards.startsPerHour()) {
                    modes[i] = Actuator.OFF;
                    overruleReason = "%s has reached its limit of %s starts in an hour"
                            .formatted(model.describe(actuator), safeguards.startsPerHour());
                    alarms.put(Cause.STARTS, overruleReason);
                } else if (nowMs - lastStartMs < 1000 * safeguards.staggerS()) {
                    modes[i] = Actuator.OFF;
                    isStaggered = true;
                } else {
                    lastStartMs = nowMs;
                }
            }
        }
        return new Verdict(new ControlAction(modes, allowed.gateM3s()), overruleReason, alarms, isStaggered);
    }

    /** Notes an action that has been written, and counts the starts in it. */
    void onWritten(StationSnapshot plant, ControlAction action) {
        long nowMs = plant.now.toEpochMilli();
        for (int i = 0; i < action.modes().length; i++) {
            if (isLimitedStart(plant, i, action.modes())) {
                String id = plant.asset.model().actuators().get(i).id();
                startMillis.put(
                        id,
                        Stream.concat(startsInLastHour(id, nowMs).stream(), Stream.of(nowMs))
                                .toList());
            }
        }
        lastWritten = action.modes();
    }

    /**
     * Forgets the last write. The plant has been under local control since, so only a reading tells what is running.
     */
    void forgetLastWrite() {
        lastWritten = null;
    }

    private void updateLimitTrips(StationSnapshot plant) {
        PlantModel model = plant.asset.model();
        Band band = plant.band();
        double hysteresis = HYSTERESIS_SHARE * band.width();
        // With this sign, a greater number always lies further in the direction of the drift.
        int sign = model.driftsTowards() == Band.Edge.HIGH ? 1 : -1;
        isAtDriftLimit =
                sign * plant.value >= sign * safeguards.driftLimit(model, band) - (isAtDriftLimit ? hysteresis : 0);
        isAtOvershootLimit = sign * plant.value
                <= sign * safeguards.overshootLimit(model, band) + (isAtOvershootLimit ? hysteresis : 0);
    }

    private static String limitMessage(Gauge gauge, boolean isHigh, String consequence) {
        return "the %s has reached its %s limit, so %s"
                .formatted(gauge.noun(), isHigh ? "high" : "low", consequence.formatted(gauge.actuatorNoun()));
    }

    /** Whether the modes start this actuator, in a plant whose starts are counted and staggered. */
    private boolean isLimitedStart(StationSnapshot plant, int actuator, int[] modes) {
        return !plant.asset.model().switchesFreely()
                && modes[actuator] != Actuator.OFF
                && (lastWritten == null
                        ? !plant.actuators[actuator].isRunning()
                        : lastWritten[actuator] == Actuator.OFF);
    }

    private List<Long> startsInLastHour(String actuatorId, long nowMs) {
        return startMillis.getOrDefault(actuatorId, List.of()).stream()
                .filter(start -> Math.abs(nowMs - start) < HOUR_MS)
                .toList();
    }
}
