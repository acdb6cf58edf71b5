package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.PlantModel;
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
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A simulated plant of any kind. It follows a command until that expires or is released, and runs on local control
 * otherwise.
 */
public final class SimulatedPlant {
    /** Observes each simulation step, just before the plant goes through it. */
    public interface Probe {
        void beforeStep(Instant time, double[] state, double[] conditions, ControlInput input, double seconds);
    }

    private final Asset asset;
    private final PlantModel model;
    private final Scenario scenario;
    private final CoupledPlants group;
    private final ModelMismatch mismatch;
    private final ActuatorState[] actuators;
    private final PlantStatistics statistics;
    private Probe probe = (time, state, conditions, input, seconds) -> {};
    private double[] state;
    private double gateM3s;
    private double meterWh;
    private double lastGaugeReading = Double.NaN;
    private ModelMismatch.Health health;
    private @Nullable Command command;
    private Instant readAt = Instant.MIN;
    private Instant changingUntil = Instant.MIN;

    /** Creates a plant that is not linked to any other. */
    public SimulatedPlant(Asset asset, Scenario scenario) {
        this(asset, scenario, new CoupledPlants(null, scenario));
    }

    private SimulatedPlant(Asset asset, Scenario scenario, CoupledPlants group) {
        this.asset = asset;
        this.scenario = scenario;
        this.group = group;
        model = asset.model();
        mismatch = ModelMismatch.of(asset, scenario);
        statistics = new PlantStatistics(model.gauge());
        state = model.steadyState(
                model.bands().at(scenario.start()).target(),
                model.conditions(scenario.data(), scenario.firstQuarter()));
        actuators = Collections.nCopies(model.actuators().size(), ActuatorState.RESTED)
                .toArray(ActuatorState[]::new);
        health = mismatch.health(scenario.start());
        group.add(this);
    }

    /** Creates the plants of a whole fleet, in file order, with the basins of each network linked. */
    public static List<SimulatedPlant> allOf(FleetIndex fleet, Scenario scenario) {
        Map<String, SimulatedPlant> linked = new HashMap<>();
        for (BasinNetwork network : fleet.definition().networks()) {
            var group = new CoupledPlants(network, scenario);
            network.members().forEach(id -> linked.put(id, new SimulatedPlant(fleet.asset(id), scenario, group)));
        }
        return fleet.definition().assets().stream()
                .map(asset -> Objects.requireNonNullElseGet(
                        linked.get(asset.id()), () -> new SimulatedPlant(asset, scenario)))
                .toList();
    }

    public Asset asset() {
        return asset;
    }

    /** Returns the true value of the gauge, without sensor error, as of the last reading or command. */
    public double trueValue() {
        return state[0];
    }

    public PlantStatistics statistics() {
        return statistics;
    }

    public void attach(Probe given) {
        probe = given;
    }

    /**
     * Advances to {@code now} and returns a reading if one is due: at each quarter-hour, while the power is changing,
     * and when the plant fails or recovers.
     */
    public Optional<Telemetry> reportIfDue(Instant now) {
        ModelMismatch.Health healthNow = mismatch.health(now);
        if (!Quarters.isBoundary(now) && !readAt.isBefore(changingUntil) && healthNow == health) {
            return Optional.empty();
        }
        group.runUntil(now);
        if (healthNow != health) {
            health = healthNow;
            applyControl(group.conditions(this), 0);
            changingUntil = now.plusSeconds(60);
        }
        return readIfNew();
    }

    /**
     * Applies a command, unless it is a repeat, out of sequence or expired. If the command changes the actuators, it
     * returns a last reading from before the change, which keeps the metering exact.
     */
    public Optional<Telemetry> applyCommand(Command next, Instant now) {
        synchronized (group) {
            if ((command != null && next.getSequence() <= command.getSequence())
                    || !next.getExpiresAt().isAfter(now)) {
                return Optional.empty();
            }
            group.runUntil(now);
            boolean changes = command == null
                    || command.getRelease() != next.getRelease()
                    || !command.getPumps().equals(next.getPumps());
            Optional<Telemetry> before = changes ? readIfNew() : Optional.empty();
            command = next;
            if (changes) {
                changingUntil = now.plusSeconds(1);
            }
            return before;
        }
    }

    /** Advances to {@code now} and returns what the instruments show, whether or not a report is due. */
    public Telemetry measure(Instant now) {
        synchronized (group) {
            group.runUntil(now);
            health = mismatch.health(group.time());
            applyControl(group.conditions(this), 0);
            return readInstruments();
        }
    }

    double[] factors() {
        return mismatch.factors();
    }

    Optional<Command> activeCommand() {
        return Optional.ofNullable(command)
                .filter(last -> !last.getRelease() && last.getExpiresAt().isAfter(group.time()));
    }

    Instant nextControlTime() {
        return activeCommand()
                .map(Command::getExpiresAt)
                .orElseGet(() -> group.time().plusSeconds(model.localControlCycleS()));
    }

    /**
     * Sets the actuators and the gate from the command or from local control, and returns their mean effect over the
     * next {@code seconds}.
     */
    ControlInput applyControl(double[] conditions, double seconds) {
        Instant time = group.time();
        ControlAction action = activeCommand()
                .map(given -> new ControlAction(
                        model.actuators().stream()
                                .mapToInt(actuator -> actuator.modeIndex(
                                                given.getPumps().getOrDefault(actuator.id(), ActuatorMode.OFF))
                                        .orElse(Actuator.OFF))
                                .toArray(),
                        given.getGateM3s()))
                .orElseGet(() -> model.localControl(
                        state, conditions, actuators, asset.connection().limitKw()));
        double headM = model.headM(state, conditions);
        for (int i = 0; i < actuators.length; i++) {
            Actuator actuator = model.actuators().get(i);
            int wanted = action.modes()[i];
            boolean trips = wanted != Actuator.OFF
                    && (health != ModelMismatch.Health.WORKING
                            || !actuator.canRun(wanted, headM)
                            || actuator.isOutDuring(time, time.plusSeconds(1)));
            ActuatorState next = actuators[i].switchedTo(trips ? Actuator.OFF : wanted);
            if (next.isRunning() && !actuators[i].isRunning()) {
                statistics.recordStart();
            }
            actuators[i] = next;
        }
        gateM3s = Math.min(action.gateM3s(), model.gateCapacityM3s(state, conditions, gateM3s > 0));
        return ControlInput.of(model.actuators(), actuators, headM, gateM3s, seconds);
    }

    /** Runs the physics over one step, with the true load and parameters. */
    void advance(double[] unbiasedConditions, ControlInput input, double seconds, Instant end) {
        double[] conditions = unbiasedConditions.clone();
        conditions[0] *= 1 + scenario.faults().inflowBias();
        probe.beforeStep(group.time(), state, conditions, input, seconds);
        statistics.recordStep(model.readouts(state, mismatch.factors(), conditions, input), input.gateM3s() * seconds);
        state = model.advance(state, mismatch.factors(), conditions, input, seconds);
        meterWh += mismatch.powerFactor() * input.powerKw() * seconds / 3.6;
        Arrays.setAll(actuators, i -> actuators[i].after(seconds));
        statistics.recordBreach(Quarters.of(group.time()), model.bands().at(end).breach(state[0]));
    }

    private Optional<Telemetry> readIfNew() {
        if (!group.time().isAfter(readAt)) {
            return Optional.empty();
        }
        readAt = group.time();
        return Optional.of(readInstruments());
    }

    /**
     * Reads the instruments. The gate's flow is the value that its controller computes from the opening and the stated
     * coefficient, and not the true flow.
     */
    private Telemetry readInstruments() {
        Instant time = group.time();
        double[] conditions = group.conditions(this);
        List<PumpStatus> statuses = new ArrayList<>(actuators.length);
        for (int i = 0; i < actuators.length; i++) {
            Actuator actuator = model.actuators().get(i);
            Instant since = Double.isInfinite(actuators[i].ageS())
                    ? null
                    : time.minusMillis(Math.round(actuators[i].ageS() * 1000));
            statuses.add(new PumpStatus(
                    actuator.id(),
                    actuator.modeName(actuators[i].mode()),
                    since,
                    health != ModelMismatch.Health.TRIPPED));
        }
        lastGaugeReading = scenario.faults()
                .applyToReading(
                        state[0] + mismatch.sensorError(time),
                        lastGaugeReading,
                        model.gauge().noise(),
                        Quarters.secondsBetween(scenario.start(), time) / 3600);
        Map<String, Double> values = new TreeMap<>(group.sluicedM3s(this));
        for (int i = 0; i < state.length; i++) {
            values.put(
                    model.stateNames().get(i),
                    i == 0 ? lastGaugeReading : state[i] + mismatch.sensorError(time.plusSeconds(1L + i)));
        }
        int outer = model.conditionNames().indexOf(OuterLevel.NAME);
        return new Telemetry(
                asset.id(),
                time,
                values.remove(Gauge.WATER_LEVEL.name()),
                outer < 0 ? null : conditions[outer] + mismatch.sensorError(time.plusSeconds(1)),
                ControlInput.of(model.actuators(), actuators, model.headM(state, conditions), 0, 0)
                                .powerKw()
                        * mismatch.powerFactor(),
                Math.round(meterWh),
                statuses,
                gateM3s,
                false,
                List.of(),
                values);
    }
}
