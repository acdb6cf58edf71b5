package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.SeriesValues;
import io.headroom.plant.ValueFunction;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An electric heater in a well-mixed tank, which loses heat to the air and to the hot water that is drawn.
 *
 * @param heatKjK the heat capacity of the tank
 * @param lossKwK the heat lost to the air for each degree of difference
 */
record Boiler(
        Actuator heater,
        double efficiency,
        double heatKjK,
        double lossKwK,
        SeriesSource airC,
        TemperatureLimits limits,
        DrawSchedule draws,
        BoilerController control)
        implements PlantModel {
    private static final Gauge GAUGE = new Gauge("temperature_c", "temperature", "°C", "heater", 1, 0.1, 0.05, 70, 300);
    private static final List<Parameter> PARAMETERS =
            List.of(new Parameter("heater", 0.03, 0.001), new Parameter("loss", 0.2, 0.005), Parameter.STORAGE);

    /**
     * The band runs from the comfort temperature to the maximum.
     *
     * @param minC the hard lower limit, which plans break only if nothing else can be done
     * @param soakC what the regulator heats to at negative prices
     * @param marginC how far inside the band plans stay
     */
    record TemperatureLimits(double minC, double comfortC, double soakC, double maxC, double marginC)
            implements Serializable {}

    /** Over one period the end temperature is {@code retention × start + drift + perKw × power}. */
    record StepResponse(double retention, double driftC, double perKwC) {
        double endC(double startC, double powerKw) {
            return retention * startC + driftC + perKwC * powerKw;
        }
    }

    /** A heater with equal power steps, which are its modes by rising power. */
    static Actuator heaterOf(double ratedKw, int steps) {
        return Actuator.of(
                "heater",
                IntStream.rangeClosed(1, steps)
                        .mapToObj(step ->
                                ActuatorMode.fixedPower(Math.round(100.0 * step / steps) + "%", ratedKw * step / steps))
                        .toList());
    }

    @Override
    public Gauge gauge() {
        return GAUGE;
    }

    @Override
    public BandCalendar bands() {
        return BandCalendar.allYear(new Band(limits.comfortC, limits.maxC, limits.comfortC));
    }

    @Override
    public Band.Edge driftsTowards() {
        return Band.Edge.LOW;
    }

    @Override
    public double safetyMargin() {
        return limits.marginC;
    }

    @Override
    public List<Actuator> actuators() {
        return List.of(heater);
    }

    @Override
    public double nominalPowerKw() {
        return powerKw(heater.modes().size() - 1);
    }

    @Override
    public List<String> seriesNames() {
        return Stream.ofNullable(airC.series()).toList();
    }

    @Override
    public List<String> conditionNames() {
        return List.of("draw_kw", SeriesNames.AIR_TEMPERATURE, SeriesNames.DAY_AHEAD);
    }

    @Override
    public double[] conditions(SeriesValues data, long quarter) {
        return new double[] {draws.meanKw(quarter), airC.at(data, quarter), data.at(SeriesNames.DAY_AHEAD, quarter)};
    }

    @Override
    public Optional<SeriesSource> sourceOf(String conditionName) {
        return conditionName.equals(SeriesNames.AIR_TEMPERATURE) ? Optional.of(airC) : Optional.empty();
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        return new double[] {response(factors, conditions, seconds).endC(state[0], input.powerKw())};
    }

    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] actuators, double limitKw) {
        double wantedKw = control.wantedKw(this, state[0], conditions[2], actuators[0].isRunning());
        int steps = heater.modes().size();
        long step = Math.min(Math.round(wantedKw / nominalPowerKw() * steps), stepsWithin(limitKw));
        return ControlAction.ofModes((int) Math.max(0, step) - 1);
    }

    @Override
    public int localControlCycleS() {
        return BoilerController.CYCLE_S;
    }

    @Override
    public String describeLocalControl() {
        return control == BoilerController.THERMOSTAT ? "thermostat" : "temperature regulator";
    }

    @Override
    public Map<String, Double> readouts(double[] state, double[] factors, double[] conditions, ControlInput input) {
        return Map.of("draw_kw", conditions[0], "loss_kw", factors[1] * lossKwK * (state[0] - conditions[1]));
    }

    @Override
    public ValueFunction solve(Horizon horizon) {
        return new BoilerValueFunction(this, horizon);
    }

    @Override
    public Optional<String> brokenLimit(
            double[] from, double[] to, double[] factors, double[] conditions, ControlInput input) {
        return input.powerKw() > 0 && to[0] > limits.maxC + GAUGE.tolerance()
                ? Optional.of("the heater takes the tank to " + GAUGE.format(to[0]))
                : Optional.empty();
    }

    /** The exact solution of the heat balance. */
    StepResponse response(double[] factors, double[] conditions, double seconds) {
        double loss = factors[1] * lossKwK;
        double heat = factors[2] * heatKjK;
        double perKwC = loss > 0 ? -Math.expm1(-loss * seconds / heat) / loss : seconds / heat;
        return new StepResponse(
                1 - loss * perKwC, perKwC * (loss * conditions[1] - conditions[0]), perKwC * factors[0] * efficiency);
    }

    double powerKw(int mode) {
        return mode == Actuator.OFF ? 0 : heater.modes().get(mode).powerKw(0);
    }

    /** How many of the heater's power steps stay within a power limit. */
    int stepsWithin(double limitKw) {
        return (int) heater.modes().stream()
                .filter(mode -> mode.powerKw(0) <= limitKw)
                .count();
    }
}
