package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.Outage;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A basin and the station that drains it.
 *
 * @param safetyMarginM plans keep this far inside the band
 * @param maxPumpedM3s the most that the pumps may lift together; infinite where only their curves limit it
 * @param crestM an overflow that the pumps must lift to when the outer level is below it; else negative infinity
 */
public record Basin(
        StorageCurve storageCurve,
        BandCalendar bands,
        double safetyMarginM,
        List<Actuator> actuators,
        double maxPumpedM3s,
        double crestM,
        @Nullable Gate gate,
        BoundarySources boundarySources,
        StartStopLevels startStopLevels)
        implements PlantModel {

    /** The head at which stations are sized up whose outer level is not fixed. */
    private static final double NOMINAL_HEAD_M = 2;

    private static final List<Parameter> PARAMETERS = List.of(Parameter.PUMPS, Parameter.GATE, Parameter.STORAGE);

    public Basin {
        actuators = List.copyOf(actuators);
    }

    public double headM(double levelM, BoundaryConditions boundary) {
        return Math.max(crestM, boundary.outerLevelM()) - levelM - boundary.windSetUpM();
    }

    @Override
    public double headM(double[] state, double[] conditions) {
        return headM(state[0], BoundaryConditions.of(conditions));
    }

    public double fallM(double levelM, BoundaryConditions boundary) {
        return levelM + boundary.windSetUpM() - boundary.outerLevelM();
    }

    public double gateCapacityM3s(double levelM, BoundaryConditions boundary, boolean isOpen) {
        return gate == null ? 0 : gate.capacityM3s(fallM(levelM, boundary), boundary.outerLevelM(), isOpen);
    }

    @Override
    public double gateCapacityM3s(double[] state, double[] conditions, boolean isOpen) {
        return gateCapacityM3s(state[0], BoundaryConditions.of(conditions), isOpen);
    }

    /** The water balance. */
    public double levelAfterM(double levelM, double netInflowM3s, double seconds) {
        return storageCurve.levelM(storageCurve.volumeM3(levelM) + netInflowM3s * seconds);
    }

    /** The most power that the station can take at this head. */
    public double maxPowerKw(double headM) {
        return atTopModes(headM, ActuatorMode::powerKw);
    }

    private double atTopModes(double headM, ToDoubleBiFunction<ActuatorMode, Double> quantity) {
        double total = 0;
        for (Actuator actuator : actuators) {
            double head = Math.max(actuator.minHeadM(), Math.min(actuator.maxHeadM(), headM));
            total += actuator.modes().stream()
                    .mapToDouble(mode -> quantity.applyAsDouble(mode, head))
                    .max()
                    .orElse(0);
        }
        return total;
    }

    /** This basin with some pumps out of service for good. */
    public Basin withPumpsOut(Set<String> pumpIds) {
        List<Outage> always = List.of(new Outage(Instant.MIN, Instant.MAX));
        List<Actuator> left = actuators.stream()
                .map(actuator -> pumpIds.contains(actuator.id())
                        ? new Actuator(
                                actuator.id(),
                                actuator.modes(),
                                actuator.minHeadM(),
                                actuator.maxHeadM(),
                                actuator.rules(),
                                always)
                        : actuator)
                .toList();
        return new Basin(
                storageCurve, bands, safetyMarginM, left, maxPumpedM3s, crestM, gate, boundarySources, startStopLevels);
    }

    /** The station's size, for where the real head is not at hand. */
    @Override
    public double nominalPowerKw() {
        return maxPowerKw(nominalHeadM());
    }

    /** The most that its pumps lift, by the same measure. */
    public double nominalFlowM3s() {
        return Math.min(maxPumpedM3s, atTopModes(nominalHeadM(), ActuatorMode::flowM3s));
    }

    private double nominalHeadM() {
        SeriesSource outer = boundarySources.outerLevelM();
        return outer.series() == null
                ? headM(bands.at(Instant.EPOCH).target(), new BoundaryConditions(0, outer.offset(), 0))
                : NOMINAL_HEAD_M;
    }

    /** As the estimator finds it. Gate flows of the result are true ones, and no longer those that the plant is told. */
    public Basin withFactors(double[] factors) {
        if (factors[0] == 1 && factors[1] == 1) {
            return this;
        }
        List<Actuator> worn = actuators.stream()
                .map(actuator -> new Actuator(
                        actuator.id(),
                        actuator.modes().stream()
                                .<ActuatorMode>map(mode -> new WornMode(mode, factors[0]))
                                .toList(),
                        actuator.minHeadM(),
                        actuator.maxHeadM(),
                        actuator.rules(),
                        actuator.outages()))
                .toList();
        return new Basin(
                storageCurve,
                bands,
                safetyMarginM,
                worn,
                factors[0] * maxPumpedM3s,
                crestM,
                gate == null ? null : gate.scaled(factors[1]),
                boundarySources,
                startStopLevels);
    }

    @Override
    public Gauge gauge() {
        return Gauge.WATER_LEVEL;
    }

    @Override
    public double maxGateM3s() {
        return gate == null ? 0 : gate.maxFlowM3s();
    }

    @Override
    public List<String> seriesNames() {
        return boundarySources.seriesNames();
    }

    @Override
    public List<String> conditionNames() {
        return BoundaryConditions.NAMES;
    }

    @Override
    public double[] conditions(SeriesSet data, long quarter) {
        return boundarySources.at(data, quarter).toArray();
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        double netM3s = conditions[0] + input.receivedM3s() - dischargedM3s(factors, input);
        return new double[] {levelAfterM(state[0], netM3s / factors[2], seconds)};
    }

    /** What really leaves through the pumps and the gate. */
    public static double dischargedM3s(double[] factors, ControlInput input) {
        return factors[0] * input.pumpedM3s() + factors[1] * input.gateM3s();
    }

    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] states, double limitKw) {
        boolean runs = StartStopControl.shouldPump(
                this, state[0], Arrays.stream(states).anyMatch(ActuatorState::isRunning));
        return new ControlAction(
                StartStopControl.modes(this, limitKw, runs, headM(state, conditions), states, pump -> true),
                StartStopControl.gateM3s(this, state[0], conditions[0]));
    }
}
