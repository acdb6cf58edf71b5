package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Pump;
import io.headroom.domain.internal.basin.PumpMode;
import io.headroom.domain.internal.basin.PumpState;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.LocalControl;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.schemas.Command;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A simulated station. It obeys commands while they hold, and its own level control otherwise. */
public final class Plant {
    private static final Duration LOCAL_CYCLE = Duration.ofMinutes(5);

    private final Asset asset;
    private final Basin basin;
    private final SeriesSet data;
    private final long lastQuarter;
    private final Quirks quirks;
    private final PumpState[] pumps;
    private final Wear wear = new Wear();
    private Instant time;
    private double levelM;
    private double gateM3s;
    private double meterWh;
    private Quirks.Health health;
    private @Nullable Command command;
    private Instant readAt = Instant.MIN;
    private Instant changingUntil = Instant.MIN;

    public Plant(Asset asset, Scenario scenario) {
        this.asset = asset;
        basin = asset.basin();
        data = scenario.data();
        lastQuarter = scenario.endQuarter() - 1;
        quirks = Quirks.of(asset, scenario);
        time = scenario.start();
        levelM = basin.bands().at(time).targetM();
        pumps = BasinState.atRest(basin, levelM).pumps().toArray(PumpState[]::new);
        health = quirks.health(time);
    }

    public Asset asset() {
        return asset;
    }

    /** The true level, as of the last reading or command. */
    public double levelM() {
        return levelM;
    }

    public Wear wear() {
        return wear;
    }

    /** It reports each quarter-hour, while its power is changing, and when it breaks or mends. */
    public Optional<Telemetry> report(Instant now) {
        Quirks.Health healthNow = quirks.health(now);
        if (!Quarters.isBoundary(now) && !readAt.isBefore(changingUntil) && healthNow == health) {
            return Optional.empty();
        }
        runUntil(now);
        if (healthNow != health) {
            health = healthNow;
            steer(weather());
            changingUntil = now.plusSeconds(60);
        }
        return read();
    }

    /** Drops a repeated, overtaken or expired command. Returns a last reading before any change of power, to keep metering exact. */
    public Optional<Telemetry> obey(Command next, Instant now) {
        if ((command != null && next.getSequence() <= command.getSequence())
                || !next.getExpiresAt().isAfter(now)) {
            return Optional.empty();
        }
        runUntil(now);
        boolean changes = command == null
                || command.getRelease() != next.getRelease()
                || !command.getPumps().equals(next.getPumps());
        Optional<Telemetry> before = changes ? read() : Optional.empty();
        command = next;
        if (changes) {
            changingUntil = now.plusSeconds(1);
        }
        return before;
    }

    /** What its instruments show, whenever they are asked. */
    public Telemetry sense(Instant now) {
        runUntil(now);
        health = quirks.health(time);
        steer(weather());
        return instruments();
    }

    private Optional<Telemetry> read() {
        if (!time.isAfter(readAt)) {
            return Optional.empty();
        }
        readAt = time;
        return Optional.of(instruments());
    }

    private Telemetry instruments() {
        Weather weather = weather();
        double headM = basin.headM(levelM, weather);
        List<PumpStatus> statuses = new ArrayList<>(pumps.length);
        double powerKw = 0;
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            Instant since =
                    Double.isInfinite(pumps[i].ageS()) ? null : time.minusMillis(Math.round(pumps[i].ageS() * 1000));
            statuses.add(
                    new PumpStatus(pump.id(), pump.modeName(pumps[i].mode()), since, health != Quirks.Health.TRIPPED));
            if (pumps[i].isRunning()) {
                powerKw += pump.rules().meanOutput(pumps[i].ageS(), 0)
                        * pump.modes().get(pumps[i].mode()).powerKw(headM);
            }
        }
        return new Telemetry(
                asset.id(),
                time,
                levelM + quirks.sensorErrorM(time),
                weather.outerLevelM() + quirks.sensorErrorM(time.plusSeconds(1)),
                powerKw * quirks.powerFactor(),
                Math.round(meterWh),
                statuses,
                gateM3s,
                false,
                List.of());
    }

    private void runUntil(Instant until) {
        while (time.isBefore(until)) {
            Instant end = Collections.min(List.of(until, Quarters.start(Quarters.of(time) + 1)));
            Command held = held();
            Instant looksAgain = held == null ? time.plus(LOCAL_CYCLE) : held.getExpiresAt();
            end = looksAgain.isBefore(end) ? looksAgain : end;
            Weather weather = weather();
            steer(weather);
            flow(weather, Quarters.secondsBetween(time, end));
            wear.sawLevel(Quarters.of(time), basin.bands().at(end).breachM(levelM));
            time = end;
        }
    }

    private @Nullable Command held() {
        return command != null
                        && !command.getRelease()
                        && command.getExpiresAt().isAfter(time)
                ? command
                : null;
    }

    private void steer(Weather weather) {
        Command held = held();
        double headM = basin.headM(levelM, weather);
        int[] local = held == null ? LocalControl.modes(asset, levelM, headM, pumps) : new int[0];
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            int wanted = held == null
                    ? local[i]
                    : pump.modeIndex(held.getPumps().getOrDefault(pump.id(), PumpMode.OFF))
                            .orElse(Pump.OFF);
            boolean trips = wanted != Pump.OFF
                    && (health != Quirks.Health.SOUND
                            || !pump.canRun(wanted, headM)
                            || pump.isOutDuring(time, time.plusSeconds(1)));
            PumpState next = pumps[i].switchedTo(trips ? Pump.OFF : wanted);
            if (next.isRunning() && !pumps[i].isRunning()) {
                wear.started();
            }
            pumps[i] = next;
        }
        double wantedM3s = held == null ? LocalControl.gateM3s(basin, levelM, weather.inflowM3s()) : held.getGateM3s();
        gateM3s = Math.min(wantedM3s, basin.gateCapacityM3s(levelM, weather, gateM3s > 0)) * quirks.gateFactor();
    }

    private void flow(Weather weather, double seconds) {
        double headM = basin.headM(levelM, weather);
        double netM3s = weather.inflowM3s() - gateM3s;
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = basin.pumps().get(i);
            if (pumps[i].isRunning()) {
                double output = pump.rules().meanOutput(pumps[i].ageS(), seconds);
                netM3s -= output
                        * quirks.flowFactor()
                        * pump.modes().get(pumps[i].mode()).flowM3s(headM);
                meterWh += output
                        * quirks.powerFactor()
                        * pump.modes().get(pumps[i].mode()).powerKw(headM)
                        * seconds
                        / 3.6;
            }
            pumps[i] = pumps[i].after(seconds);
        }
        levelM = basin.levelAfterM(levelM, netM3s / quirks.areaFactor(), seconds);
    }

    private Weather weather() {
        return basin.surroundings().at(data, Math.min(lastQuarter, Quarters.of(time)));
    }
}
