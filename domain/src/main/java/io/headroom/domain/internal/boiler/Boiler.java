package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.SelfPlanned;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.Shortfall;
import io.headroom.plant.ValueFunction;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A heater in a well-mixed tank, which loses heat to the air and to its draws. */
record Boiler(
        Actuator heater,
        double efficiency,
        double heatKjK,
        double lossKwK,
        SeriesSource airC,
        TemperatureLimits temperatureLimits,
        DrawSchedule draws,
        BoilerController control)
        implements SelfPlanned {
    private static final Gauge GAUGE = new Gauge("temperature_c", "temperature", "°C", "heater", 1, 0.1, 0.05, 70, 300);
    private static final List<Parameter> PARAMETERS =
            List.of(new Parameter("heater", 0.03, 0.001), new Parameter("loss", 0.2, 0.005), Parameter.STORAGE);

    /**
     * The band runs from the comfort temperature to the most.
     *
     * @param marginC plans keep this far inside it
     */
    record TemperatureLimits(double minC, double comfortC, double soakC, double maxC, double marginC)
            implements Serializable {}

    /** Over one period the end temperature is {@code keeps × start + drift + perKw × power}. */
    record StepResponse(double retention, double driftC, double perKwC) {}

    @Override
    public Gauge gauge() {
        return GAUGE;
    }

    @Override
    public BandCalendar bands() {
        return BandCalendar.allYear(
                new Band(temperatureLimits.comfortC, temperatureLimits.maxC, temperatureLimits.comfortC));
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
    public double[] conditions(SeriesSet data, long quarter) {
        return new double[] {
            draws.meanKw(quarter),
            airC.at(data, quarter),
            data.get(SeriesNames.DAY_AHEAD).at(quarter)
        };
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        StepResponse stepResponse = response(factors, conditions, seconds);
        return new double[] {
            stepResponse.retention * state[0] + stepResponse.driftC + stepResponse.perKwC * input.powerKw()
        };
    }

    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] pumps, double limitKw) {
        double wantedKw = control.wantedKw(this, state[0], conditions[2], pumps[0].isRunning());
        int steps = heater.modes().size();
        long step = Math.min(Math.round(wantedKw / nominalPowerKw() * steps), stepsWithin(limitKw));
        return new ControlAction(new int[] {(int) Math.max(0, step) - 1}, 0);
    }

    @Override
    public int localControlCycleS() {
        return BoilerController.CYCLE_S;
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
    public Optional<String> fault(
            double[] from, double[] to, double[] factors, double[] conditions, ControlInput input) {
        return input.powerKw() > 0 && to[0] > temperatureLimits.maxC + GAUGE.tolerance()
                ? Optional.of("it heats the tank to " + GAUGE.format(to[0]))
                : Optional.empty();
    }

    @Override
    public Shortfall shortfall(double level, Band band) {
        double kwh = Math.max(0, band.low() - level) * heatKjK / 3600;
        return new Shortfall(
                "shortfall_kwh",
                kwh,
                String.format(
                        Locale.ROOT,
                        "demand will pass capacity: up to %,.0f kWh of heat short, at %s%s",
                        kwh,
                        GAUGE.format(level),
                        level < temperatureLimits.minC ? ", which is under the hard limit" : ""));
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

    /** How many of its power steps fit. */
    int stepsWithin(double limitKw) {
        return (int) heater.modes().stream()
                .filter(mode -> mode.powerKw(0) <= limitKw)
                .count();
    }
}
