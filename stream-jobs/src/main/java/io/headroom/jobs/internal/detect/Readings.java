package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Table;
import io.headroom.schemas.internal.state.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks telemetry, and keeps each asset's last state that can be believed. */
final class Readings {
    /** No level is believed this far outside its band. */
    private static final double IMPLAUSIBLE_M = 3;

    /** Nor one that moves faster than this, on top of what waves and noise do. */
    private static final double FASTEST_M_H = 0.5;

    private static final Duration CLOCK_PLAY = Duration.ofMinutes(5);
    private static final double JITTER_M = 0.05;
    private static final double SMOOTHING = 0.2;

    /** A power further than this from the curves is a fault, and not a calibration. */
    private static final double MOST_POWER_ERROR = 0.3;

    private final Table<Reading> table;

    Readings(Memory memory) {
        table = memory.table(Reading.class);
    }

    /** A reading from the future is forgotten, since it would never go stale and would hide every true one. */
    @Nullable
    Reading of(Asset asset, Instant now) {
        Reading reading = table.get(asset.id());
        if (reading != null && reading.getLatestAt().isAfter(now.plus(CLOCK_PLAY))) {
            reading = new Reading(null, now, "it is dated " + reading.getLatestAt(), false, null);
            table.put(asset.id(), reading);
        }
        return reading;
    }

    /** Repeated and overtaken readings are dropped. A bad one leaves the last good state, marked with the fault. */
    void take(Asset asset, Telemetry telemetry) {
        Reading last = table.get(asset.id());
        if (last != null && !telemetry.getTime().isAfter(last.getLatestAt())) {
            return;
        }
        AssetState before = last == null ? null : last.getState();
        List<PumpStatus> pumps = inFleetOrder(asset.basin(), telemetry.getPumps());
        String fault = pumps == null
                        && (telemetry.getLevelM() != null
                                || telemetry.getFaults().isEmpty())
                ? "its pumps or their modes are not those of the fleet file"
                : levelFault(asset.basin(), telemetry, before);
        if (telemetry.getPumps().stream()
                .anyMatch(pump -> pump.getSince() != null
                        && pump.getSince().isAfter(telemetry.getTime().plusSeconds(60)))) {
            fault = "a pump is said to have switched after the reading was taken";
        }
        AssetState state = before;
        Double levelM = telemetry.getLevelM();
        if (pumps != null && fault == null && levelM != null) {
            Double outerM = telemetry.getOuterLevelM() != null && Double.isFinite(telemetry.getOuterLevelM())
                    ? telemetry.getOuterLevelM()
                    : null;
            double factor = before == null ? 1 : before.getPowerFactor();
            double error = outerM == null || telemetry.getPowerKw() == null
                    ? Double.NaN
                    : telemetry.getPowerKw()
                                    / modelledKw(
                                            asset.basin(),
                                            asset.basin().headM(levelM, new Weather(0, outerM, 0)),
                                            pumps,
                                            telemetry.getTime())
                            - 1;
            state = new AssetState(
                    telemetry.getTime(),
                    levelM,
                    outerM,
                    pumps,
                    telemetry.getGateM3s() != null && telemetry.getGateM3s() > 0,
                    Math.abs(error) < MOST_POWER_ERROR ? factor + SMOOTHING * (1 + error - factor) : factor);
        }
        table.put(
                asset.id(),
                new Reading(state, telemetry.getTime(), fault, telemetry.getManual(), telemetry.getPowerKw()));
    }

    private static @Nullable String levelFault(Basin basin, Telemetry telemetry, @Nullable AssetState before) {
        Double levelM = telemetry.getLevelM();
        if (levelM == null || !Double.isFinite(levelM)) {
            return telemetry.getFaults().isEmpty() ? "it has no level" : String.join("; ", telemetry.getFaults());
        }
        if (basin.bands().at(telemetry.getTime()).breachM(levelM) > IMPLAUSIBLE_M) {
            return "a level of " + levelM + " m is not plausible";
        }
        if (before != null
                && Math.abs(levelM - before.getLevelM())
                        > JITTER_M
                                + FASTEST_M_H * Quarters.secondsBetween(before.getTime(), telemetry.getTime()) / 3600) {
            return "the level jumped from " + before.getLevelM() + " to " + levelM + " m";
        }
        return null;
    }

    /** NaN while a pump is starting. */
    private static double modelledKw(Basin basin, double headM, List<PumpStatus> pumps, Instant time) {
        double kw = 0;
        for (int i = 0; i < pumps.size(); i++) {
            Pump pump = basin.pumps().get(i);
            int mode = pump.modeIndex(pumps.get(i).getMode()).orElseThrow();
            Instant since = pumps.get(i).getSince();
            if (mode != Pump.OFF) {
                kw += since != null
                                && Quarters.secondsBetween(since, time)
                                        < pump.rules().startS()
                        ? Double.NaN
                        : pump.modes().get(mode).powerKw(headM);
            }
        }
        return kw;
    }

    private static @Nullable List<PumpStatus> inFleetOrder(Basin basin, List<PumpStatus> reported) {
        List<PumpStatus> ordered = new ArrayList<>(reported.size());
        for (Pump pump : basin.pumps()) {
            for (PumpStatus status : reported) {
                if (status.getId().equals(pump.id())
                        && pump.modeIndex(status.getMode()).isPresent()) {
                    ordered.add(status);
                    break;
                }
            }
        }
        return ordered.size() == basin.pumps().size() ? ordered : null;
    }
}
