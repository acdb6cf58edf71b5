package io.headroom.plant;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A plant's physics and its own control: all that the detector, the estimator, the simulator and the desk know of it.
 *
 * <p>A state, the conditions and the parameters are arrays in the order of their names.
 */
public interface PlantModel extends Serializable {
    /** The instrument that the band applies to. */
    Gauge gauge();

    /** The gauge's own name comes first. Telemetry may carry the others under these names. */
    default List<String> stateNames() {
        return List.of(gauge().name());
    }

    /** In the gauge's unit. */
    BandCalendar bands();

    /** Whatever is switched between named modes: pumps, or a heater. */
    List<Actuator> actuators();

    /** Zero without a gate. */
    default double maxGateM3s() {
        return 0;
    }

    /** The plant's size. */
    double nominalPowerKw();

    /** The series that it cannot be planned without. */
    List<String> seriesNames();

    /** Those that it uses where they have a value. */
    default List<String> optionalSeriesNames() {
        return List.of();
    }

    /** What acts on it from outside. The first is its load, which nobody measures and the estimator corrects. */
    List<String> conditionNames();

    double[] conditions(SeriesSet data, long quarter);

    /** Factors on what the fleet file states. */
    List<Parameter> parameters();

    /** False for a parameter of a part that this plant lacks. */
    default boolean has(Parameter parameter) {
        return parameter.equals(Parameter.GATE)
                ? maxGateM3s() > 0
                : !parameter.equals(Parameter.PUMPS) || !actuators().isEmpty();
    }

    /** The state that goes with this reading of the gauge, when nothing else is known. */
    default double[] steadyState(double level, double[] conditions) {
        return new double[] {level};
    }

    /** What the pumps work against. */
    default double headM(double[] state, double[] conditions) {
        return 0;
    }

    default double gateCapacityM3s(double[] state, double[] conditions, boolean isOpen) {
        return 0;
    }

    /** The state so many seconds later. */
    double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds);

    /** What it does whenever no command holds. */
    ControlAction localControl(double[] state, double[] conditions, ActuatorState[] pumps, double limitKw);

    /** How often its own control looks at the gauge. */
    default int localControlCycleS() {
        return 300;
    }

    /** Further figures for people, by a name that ends in its unit. */
    default Map<String, Double> readouts(double[] state, double[] factors, double[] conditions, ControlInput input) {
        return Map.of();
    }

    /** The plant exactly as its file states it. */
    default double[] nominalFactors() {
        return factors(Map.of());
    }

    /** A parameter that is not named stays as stated. */
    default double[] factors(Map<String, Double> byName) {
        return parameters().stream()
                .mapToDouble(parameter -> byName.getOrDefault(parameter.name(), 1.0))
                .toArray();
    }

    /** The longest minimum run time, in whole quarter-hours. */
    default int longestMinRunQuarters() {
        double seconds = 0;
        for (Actuator actuator : actuators()) {
            seconds = Math.max(seconds, actuator.rules().minRunS());
        }
        return (int) Math.ceil(seconds / Quarters.SECONDS);
    }

    /** Whether a pump that has started stays locked beyond the next quarter-hour, so that aFRR cannot switch it to and fro. */
    default boolean isSlowToSwitch() {
        return longestMinRunQuarters() > 1;
    }

    /** Whether these are its pumps, in order. What was stored under an earlier fleet file may not be. */
    default boolean hasActuators(List<String> ids) {
        return ids.equals(actuators().stream().map(Actuator::id).toList());
    }

    /** Whether each of its pumps, in order, has the mode of that name. */
    default boolean hasModes(List<String> names) {
        boolean fits = names.size() == actuators().size();
        for (int i = 0; fits && i < names.size(); i++) {
            fits = actuators().get(i).modeIndex(names.get(i)).isPresent();
        }
        return fits;
    }
}
