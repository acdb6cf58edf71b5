package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.basin.dp.BasinValueFunction;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.FallbackControl;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.Outage;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.SeriesValues;
import io.headroom.plant.ValueFunction;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A basin and the station that drains it.
 *
 * @param safetyMarginM how far inside the band plans stay
 * @param maxPumpedM3s the most that the pumps may lift together; infinite where only their curves limit it
 * @param crestM the level of a crest that the pumps must lift over even if the outer level is lower; negative
 *     infinity if there is none
 */
public record Basin(
        StorageCurve storage,
        BandCalendar bands,
        double safetyMarginM,
        List<Actuator> pumps,
        double maxPumpedM3s,
        double crestM,
        @Nullable Gate gate,
        BoundarySources boundarySources,
        StartStopLevels startStopLevels)
        implements PlantModel {

    /** The head at which a station's nominal power and flow are taken, if its outer level is not fixed. */
    private static final double NOMINAL_HEAD_M = 2;

    private static final double DEFAULT_GRID_M = 0.001;

    private static final List<Parameter> PARAMETERS = List.of(Parameter.PUMPS, Parameter.GATE, Parameter.STORAGE);

    public Basin {
        pumps = List.copyOf(pumps);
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

    /** The water balance: the level after a net inflow has lasted for some seconds. */
    public double levelAfterM(double levelM, double netInflowM3s, double seconds) {
        return storage.levelM(storage.volumeM3(levelM) + netInflowM3s * seconds);
    }

    /** The most power that the station can take at this head. */
    public double maxPowerKw(double headM) {
        return atTopModes(headM, ActuatorMode::powerKw);
    }

    private double atTopModes(double headM, ToDoubleBiFunction<ActuatorMode, Double> quantity) {
        double total = 0;
        for (Actuator pump : pumps) {
            double head = Math.max(pump.minHeadM(), Math.min(pump.maxHeadM(), headM));
            total += pump.modes().stream()
                    .mapToDouble(mode -> quantity.applyAsDouble(mode, head))
                    .max()
                    .orElse(0);
        }
        return total;
    }

    /** This basin with the named pumps out of service at all times. */
    public Basin withPumpsOut(Set<String> pumpIds) {
        List<Outage> always = List.of(new Outage(Instant.MIN, Instant.MAX));
        List<Actuator> left = pumps.stream()
                .map(pump -> pumpIds.contains(pump.id())
                        ? new Actuator(pump.id(), pump.modes(), pump.minHeadM(), pump.maxHeadM(), pump.rules(), always)
                        : pump)
                .toList();
        return new Basin(
                storage, bands, safetyMarginM, left, maxPumpedM3s, crestM, gate, boundarySources, startStopLevels);
    }

    @Override
    public double nominalPowerKw() {
        return maxPowerKw(nominalHeadM());
    }

    /** The most that the pumps lift at the nominal head. */
    public double nominalFlowM3s() {
        return Math.min(maxPumpedM3s, atTopModes(nominalHeadM(), ActuatorMode::flowM3s));
    }

    private double nominalHeadM() {
        SeriesSource outer = boundarySources.outerLevelM();
        return outer.series() == null
                ? headM(bands.at(Instant.EPOCH).target(), new BoundaryConditions(0, outer.offset(), 0))
                : NOMINAL_HEAD_M;
    }

    /** This basin with the estimator's factors built in. Its gate flows are the true flows, not the commanded ones. */
    public Basin withFactors(double[] factors) {
        if (factors[0] == 1 && factors[1] == 1) {
            return this;
        }
        List<Actuator> worn = pumps.stream()
                .map(pump -> new Actuator(
                        pump.id(),
                        pump.modes().stream()
                                .<ActuatorMode>map(mode -> new WornMode(mode, factors[0]))
                                .toList(),
                        pump.minHeadM(),
                        pump.maxHeadM(),
                        pump.rules(),
                        pump.outages()))
                .toList();
        return new Basin(
                storage,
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
    public List<Actuator> actuators() {
        return pumps;
    }

    @Override
    public Gauge gauge() {
        return Gauge.WATER_LEVEL;
    }

    @Override
    public Band.Edge driftsTowards() {
        return Band.Edge.HIGH;
    }

    @Override
    public double safetyMargin() {
        return safetyMarginM;
    }

    /** To spare its pumps, a station is not switched to and fro within a quarter-hour, whatever their run rules. */
    @Override
    public boolean switchesFreely() {
        return false;
    }

    @Override
    public Optional<SeriesSource> sourceOf(String conditionName) {
        return switch (conditionName) {
            case SeriesNames.INFLOW -> Optional.of(boundarySources.inflowM3s());
            case OuterLevel.NAME -> Optional.of(boundarySources.outerLevelM());
            default -> Optional.empty();
        };
    }

    @Override
    public ValueFunction solve(Horizon horizon) {
        return BasinValueFunction.solve(this, horizon, null);
    }

    @Override
    public OptionalDouble defaultGridSpacing() {
        return OptionalDouble.of(DEFAULT_GRID_M);
    }

    @Override
    public double[] forecastMargins(long firstQuarter, List<double[]> conditions, SeriesValues sigmas) {
        return BasinForecastMargins.marginsM(this, firstQuarter, conditions, sigmas);
    }

    @Override
    public FallbackControl fallbackControl() {
        return new BasinFallback(this);
    }

    @Override
    public String describeLocalControl() {
        return "start and stop levels";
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
    public double[] conditions(SeriesValues data, long quarter) {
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

    /** The true flow through the pumps and the gate, given the estimator's factors. */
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
