package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Command;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A simulated plant of any kind. It follows a command until that expires or is released, and runs on local control
 * otherwise.
 */
public final class Plant {
    /** Observes each simulation step, just before the plant goes through it. */
    public interface Probe {
        void saw(Instant time, double[] state, double[] conditions, Drive drive, double seconds);
    }

    private final Asset asset;
    private final PlantModel model;
    private final Scenario scenario;
    private final Waterway waterway;
    private final Quirks quirks;
    private final PumpState[] pumps;
    private final Wear wear;
    private Probe probe = (time, state, conditions, drive, seconds) -> {};
    private double[] state;
    private double gateM3s;
    private double meterWh;
    private double shown = Double.NaN;
    private Quirks.Health health;
    private @Nullable Command command;
    private Instant readAt = Instant.MIN;
    private Instant changingUntil = Instant.MIN;

    /** Creates a plant that is not linked to any other. */
    public Plant(Asset asset, Scenario scenario) {
        this(asset, scenario, new Waterway(null, scenario));
    }

    private Plant(Asset asset, Scenario scenario, Waterway waterway) {
        this.asset = asset;
        this.scenario = scenario;
        this.waterway = waterway;
        model = asset.model();
        quirks = Quirks.of(asset, scenario);
        wear = new Wear(model.gauge());
        state = model.settled(
                model.bands().at(scenario.start()).targetM(),
                model.conditions(scenario.data(), scenario.firstQuarter()));
        pumps = Collections.nCopies(model.pumps().size(), PumpState.RESTED).toArray(PumpState[]::new);
        health = quirks.health(scenario.start());
        waterway.add(this);
    }

    /** Creates the plants of a whole fleet, in file order, with the basins of each network linked. */
    public static List<Plant> allOf(Roster roster, Scenario scenario) {
        Map<String, Plant> linked = new HashMap<>();
        for (Network network : roster.fleet().networks()) {
            var waterway = new Waterway(network, scenario);
            network.members().forEach(id -> linked.put(id, new Plant(roster.asset(id), scenario, waterway)));
        }
        return roster.fleet().assets().stream()
                .map(asset -> Objects.requireNonNullElseGet(linked.get(asset.id()), () -> new Plant(asset, scenario)))
                .toList();
    }

    public Asset asset() {
        return asset;
    }

    /** Returns the true value of the gauge, without sensor error, as of the last reading or command. */
    public double level() {
        return state[0];
    }

    public Wear wear() {
        return wear;
    }

    public void attach(Probe given) {
        probe = given;
    }

    /**
     * Advances to {@code now} and returns a reading if one is due: at each quarter-hour, while the power is changing,
     * and when the plant fails or recovers.
     */
    public Optional<Telemetry> report(Instant now) {
        Quirks.Health healthNow = quirks.health(now);
        if (!Quarters.isBoundary(now) && !readAt.isBefore(changingUntil) && healthNow == health) {
            return Optional.empty();
        }
        waterway.runUntil(now);
        if (healthNow != health) {
            health = healthNow;
            steer(waterway.conditions(this), 0);
            changingUntil = now.plusSeconds(60);
        }
        return read();
    }

    /**
     * Applies a command, unless it is a repeat, out of sequence or expired. If the command changes the actuators, it
     * returns a last reading from before the change, which keeps the metering exact.
     */
    public Optional<Telemetry> obey(Command next, Instant now) {
        synchronized (waterway) {
            if ((command != null && next.getSequence() <= command.getSequence())
                    || !next.getExpiresAt().isAfter(now)) {
                return Optional.empty();
            }
            waterway.runUntil(now);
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
    }

    /** Advances to {@code now} and returns what the instruments show, whether or not a report is due. */
    public Telemetry sense(Instant now) {
        synchronized (waterway) {
            waterway.runUntil(now);
            health = quirks.health(waterway.time());
            steer(waterway.conditions(this), 0);
            return instruments();
        }
    }

    double[] factors() {
        return quirks.factors();
    }

    Optional<Command> held() {
        return Optional.ofNullable(command)
                .filter(last -> !last.getRelease() && last.getExpiresAt().isAfter(waterway.time()));
    }

    Instant looksAgain() {
        return held().map(Command::getExpiresAt).orElseGet(() -> waterway.time().plusSeconds(model.ownCycleS()));
    }

    /**
     * Sets the actuators and the gate from the command or from local control, and returns their mean effect over the
     * next {@code seconds}.
     */
    Drive steer(double[] conditions, double seconds) {
        Instant time = waterway.time();
        Wish wish = held().map(given -> new Wish(
                        model.pumps().stream()
                                .mapToInt(
                                        pump -> pump.modeIndex(given.getPumps().getOrDefault(pump.id(), PumpMode.OFF))
                                                .orElse(Pump.OFF))
                                .toArray(),
                        given.getGateM3s()))
                .orElseGet(() -> model.ownControl(
                        state, conditions, pumps, asset.connection().limitKw()));
        double headM = model.headM(state, conditions);
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = model.pumps().get(i);
            int wanted = wish.modes()[i];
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
        gateM3s = Math.min(wish.gateM3s(), model.gateCapacityM3s(state, conditions, gateM3s > 0));
        return Drive.of(model.pumps(), pumps, headM, gateM3s, seconds);
    }

    /** Runs the physics over one step, with the true load and parameters. */
    void flow(double[] forecastable, Drive drive, double seconds, Instant end) {
        double[] conditions = forecastable.clone();
        conditions[0] *= 1 + scenario.flaws().inflowBias();
        probe.saw(waterway.time(), state, conditions, drive, seconds);
        wear.saw(model.readouts(state, quirks.factors(), conditions, drive), drive.gateM3s() * seconds);
        state = model.advance(state, quirks.factors(), conditions, drive, seconds);
        meterWh += quirks.powerFactor() * drive.powerKw() * seconds / 3.6;
        Arrays.setAll(pumps, i -> pumps[i].after(seconds));
        wear.sawLevel(Quarters.of(waterway.time()), model.bands().at(end).breachM(state[0]));
    }

    private Optional<Telemetry> read() {
        if (!waterway.time().isAfter(readAt)) {
            return Optional.empty();
        }
        readAt = waterway.time();
        return Optional.of(instruments());
    }

    /**
     * Reads the instruments. The gate's flow is the value that its controller computes from the opening and the stated
     * coefficient, and not the true flow.
     */
    private Telemetry instruments() {
        Instant time = waterway.time();
        double[] conditions = waterway.conditions(this);
        List<PumpStatus> statuses = new ArrayList<>(pumps.length);
        for (int i = 0; i < pumps.length; i++) {
            Pump pump = model.pumps().get(i);
            Instant since =
                    Double.isInfinite(pumps[i].ageS()) ? null : time.minusMillis(Math.round(pumps[i].ageS() * 1000));
            statuses.add(
                    new PumpStatus(pump.id(), pump.modeName(pumps[i].mode()), since, health != Quirks.Health.TRIPPED));
        }
        shown = scenario.flaws()
                .shown(
                        state[0] + quirks.sensorError(time),
                        shown,
                        model.gauge().noise(),
                        Quarters.secondsBetween(scenario.start(), time) / 3600);
        Map<String, Double> values = waterway.sluicedM3s(this);
        for (int i = 0; i < state.length; i++) {
            values.put(
                    model.stateNames().get(i),
                    i == 0 ? shown : state[i] + quirks.sensorError(time.plusSeconds(1L + i)));
        }
        int outer = model.conditionNames().indexOf(Weather.OUTER_LEVEL);
        return new Telemetry(
                asset.id(),
                time,
                values.remove(Gauge.WATER_LEVEL.name()),
                outer < 0 ? null : conditions[outer] + quirks.sensorError(time.plusSeconds(1)),
                Drive.of(model.pumps(), pumps, model.headM(state, conditions), 0, 0)
                                .powerKw()
                        * quirks.powerFactor(),
                Math.round(meterWh),
                statuses,
                gateM3s,
                false,
                List.of(),
                values);
    }
}
