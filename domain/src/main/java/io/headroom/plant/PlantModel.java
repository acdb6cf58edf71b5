package io.headroom.plant;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One plant: its physics, its limits, its local control and its planner. This is all that Headroom knows of a plant,
 * whatever its kind. A model is immutable and is used from several threads. It is serialised when it is sent to Flink.
 *
 * <p>Three kinds of array recur. A <i>state</i> follows {@link #stateNames}, <i>conditions</i> follow {@link
 * #conditionNames}, and <i>factors</i> follow {@link #parameters}. No method may change an array that it is given.
 */
public interface PlantModel extends Serializable {
    /** The instrument that the band applies to. */
    Gauge gauge();

    /** The names of the state variables. The first is the gauge's; telemetry may carry the others under these names. */
    default List<String> stateNames() {
        return List.of(gauge().name());
    }

    /** The range that the gauge must stay in, by date. */
    BandCalendar bands();

    /** The edge of the band that the plant drifts towards while it stands still: high for a basin, low for a boiler. */
    Band.Edge driftsTowards();

    /** How far inside the band plans always stay, in the gauge's unit. */
    default double safetyMargin() {
        return 0;
    }

    /** Everything that is switched between named modes, such as pumps or a heater. */
    List<Actuator> actuators();

    /** The power that the plant takes when it runs flat out under usual conditions. */
    double nominalPowerKw();

    /** The most water that the actuators may lift together. */
    default double maxPumpedM3s() {
        return Double.POSITIVE_INFINITY;
    }

    /** The head that the actuators work against; zero for a plant that lifts no water. */
    default double headM(double[] state, double[] conditions) {
        return 0;
    }

    /** The most that the gate can ever pass; zero for a plant without a gate. */
    default double maxGateM3s() {
        return 0;
    }

    /** The most that the gate can pass now. A gate that is already open may pass water where a shut one may not. */
    default double gateCapacityM3s(double[] state, double[] conditions, boolean isOpen) {
        return 0;
    }

    /** The series that the plant cannot be planned without. */
    List<String> seriesNames();

    /** The series that the plant uses where they have a value, such as its own production plan. */
    default List<String> optionalSeriesNames() {
        return List.of();
    }

    /**
     * The names of the outside influences on the plant, each ending in its unit. The first is the <i>load</i>, such as
     * an inflow or a heat draw, which nobody measures and the estimator corrects. A condition named
     * {@code outer_level_m} is replaced by the outer level in the telemetry, if that is plausible.
     */
    List<String> conditionNames();

    /** The conditions in a quarter-hour, as a new array. */
    double[] conditions(SeriesValues data, long quarter);

    /**
     * Where a condition comes from, if it is a forecast series that has an error. The forecast margin follows from
     * this.
     */
    default Optional<SeriesSource> sourceOf(String conditionName) {
        return Optional.empty();
    }

    /** The properties of the plant that may differ from its fleet file. The estimator finds a factor for each. */
    List<Parameter> parameters();

    /** False for a parameter of a part that this plant lacks, such as a gate. */
    default boolean has(Parameter parameter) {
        return parameter.equals(Parameter.GATE)
                ? maxGateM3s() > 0
                : !parameter.equals(Parameter.PUMPS) || !actuators().isEmpty();
    }

    /** The whole state that goes with a reading of the gauge, when nothing else has been measured. */
    default double[] steadyState(double reading, double[] conditions) {
        return new double[] {reading};
    }

    /** The physics: the state after some seconds of constant conditions and input, as a new array. */
    double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds);

    /**
     * Describes the hard limit that a step from one state to the next would break, if any. A plan with such a step is
     * never dispatched. Power limits, gate capacity and run times are checked for every kind, and need no mention here.
     */
    default Optional<String> brokenLimit(
            double[] from, double[] to, double[] factors, double[] conditions, ControlInput input) {
        return Optional.empty();
    }

    /** Further figures to show to people, each by a name that ends in its unit. */
    default Map<String, Double> readouts(double[] state, double[] factors, double[] conditions, ControlInput input) {
        return Map.of();
    }

    /** What the plant's local control does. It runs whenever no command is valid. */
    ControlAction localControl(double[] state, double[] conditions, ActuatorState[] actuators, double limitKw);

    /**
     * The local control as a SCADA bridge runs it when commands stop. By default that is {@link #localControl}, called
     * with NaN for every condition that comes from a series. Override this if the local control is not safe then.
     */
    default FallbackControl fallbackControl() {
        return FallbackControl.of(this);
    }

    /** How often the local control looks at the gauge. */
    default int localControlCycleS() {
        return 300;
    }

    /** The name of the local control, such as "thermostat". Messages put it after the word "its". */
    default String describeLocalControl() {
        return "local control";
    }

    /**
     * Works out what the rest of the horizon costs from any state. Headroom keeps the result, and plans from it until
     * the horizon changes. Most kinds return a subclass of {@link StepwiseValueFunction}.
     */
    ValueFunction solve(Horizon horizon);

    /** The default of {@link Horizon#gridSpacing}; empty if the planner has no grid that the user may set. */
    default OptionalDouble defaultGridSpacing() {
        return OptionalDouble.empty();
    }

    /**
     * For each step, how far plans should stay from the edge that the plant {@linkplain #driftsTowards drifts towards},
     * because the forecasts may be wrong. The result becomes {@link Horizon#forecastMargins}. By default it
     * follows from the physics, and from the error of each condition that has a {@linkplain #sourceOf source}.
     *
     * @param conditions the expected conditions of each quarter-hour from {@code firstQuarter} on
     * @param sigmas the standard deviation of each series' forecast
     */
    default double[] forecastMargins(long firstQuarter, List<double[]> conditions, SeriesValues sigmas) {
        return ForecastMargin.fromPhysics(this, firstQuarter, conditions, sigmas);
    }

    /** The factors of a plant that is exactly as its fleet file states. */
    default double[] nominalFactors() {
        return factors(Map.of());
    }

    /** The factors as an array. A parameter that is not in the map gets a factor of 1. */
    default double[] factors(Map<String, Double> byName) {
        return parameters().stream()
                .mapToDouble(parameter -> byName.getOrDefault(parameter.name(), 1.0))
                .toArray();
    }

    /** How a message names an actuator, such as "pump 2" or "the heater". */
    default String describe(Actuator actuator) {
        String noun = gauge().actuatorNoun();
        return actuator.id().equals(noun) ? "the " + noun : noun + " " + actuator.id();
    }

    /**
     * Whether the plant may follow the imbalance price minute by minute. If not, that price moves it once a
     * quarter-hour.
     */
    default boolean switchesFreely() {
        return actuators().stream().allMatch(actuator -> actuator.rules().equals(RunRules.FREE));
    }

    /** The longest minimum run time of any actuator, rounded up to whole quarter-hours. */
    default int longestMinRunQuarters() {
        double seconds = 0;
        for (Actuator actuator : actuators()) {
            seconds = Math.max(seconds, actuator.rules().minRunS());
        }
        return (int) Math.ceil(seconds / Horizon.STEP_S);
    }

    /** Whether an actuator that starts must run for over a quarter-hour, so that aFRR cannot switch it to and fro. */
    default boolean isSlowToSwitch() {
        return longestMinRunQuarters() > 1;
    }

    /**
     * Whether these are the ids of the actuators, in order. A record from under an earlier fleet file may have others.
     */
    default boolean hasActuators(List<String> ids) {
        return ids.equals(actuators().stream().map(Actuator::id).toList());
    }

    /** Whether there is one name for each actuator, in order, and the actuator has a mode of that name. */
    default boolean hasModes(List<String> names) {
        boolean fits = names.size() == actuators().size();
        for (int i = 0; fits && i < names.size(); i++) {
            fits = actuators().get(i).modeIndex(names.get(i)).isPresent();
        }
        return fits;
    }
}
