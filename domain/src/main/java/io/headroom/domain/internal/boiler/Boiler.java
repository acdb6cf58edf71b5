package io.headroom.domain.internal.boiler;

import io.headroom.domain.internal.kind.Foresight;
import io.headroom.domain.internal.kind.Horizon;
import io.headroom.domain.internal.kind.SelfPlanned;
import io.headroom.domain.internal.kind.Shortfall;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.Parameter;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.Source;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A heater in a well-mixed tank, which loses heat to the air and to its draws. */
record Boiler(
        Pump heater,
        double efficiency,
        double heatKjK,
        double lossKwK,
        Source airC,
        Limits limits,
        DrawSchedule draws,
        OwnControl control)
        implements SelfPlanned {
    private static final Gauge GAUGE = new Gauge("temperature_c", "temperature", "°C", "heater", 1, 0.1, 0.05, 70, 300);
    private static final List<Parameter> PARAMETERS =
            List.of(new Parameter("heater", 0.03, 0.001), new Parameter("loss", 0.2, 0.005), Parameter.STORAGE);

    /**
     * The band runs from the comfort temperature to the most.
     *
     * @param marginC plans keep this far inside it
     */
    record Limits(double leastC, double comfortC, double soakC, double mostC, double marginC) implements Serializable {}

    /** Over one period the end temperature is {@code keeps × start + drift + perKw × power}. */
    record Response(double keeps, double driftC, double perKwC) {}

    @Override
    public Gauge gauge() {
        return GAUGE;
    }

    @Override
    public BandCalendar bands() {
        return BandCalendar.allYear(new Band(limits.comfortC, limits.mostC, limits.comfortC));
    }

    @Override
    public List<Pump> pumps() {
        return List.of(heater);
    }

    @Override
    public double usualPowerKw() {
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
    public double[] advance(double[] state, double[] factors, double[] conditions, Drive drive, double seconds) {
        Response response = response(factors, conditions, seconds);
        return new double[] {response.keeps * state[0] + response.driftC + response.perKwC * drive.powerKw()};
    }

    @Override
    public Wish ownControl(double[] state, double[] conditions, PumpState[] pumps, double limitKw) {
        double wantedKw = control.wantedKw(this, state[0], conditions[2], pumps[0].isRunning());
        int steps = heater.modes().size();
        long step = Math.min(Math.round(wantedKw / usualPowerKw() * steps), stepsWithin(limitKw));
        return new Wish(new int[] {(int) Math.max(0, step) - 1}, 0);
    }

    @Override
    public int ownCycleS() {
        return OwnControl.CYCLE_S;
    }

    @Override
    public Map<String, Double> readouts(double[] state, double[] factors, double[] conditions, Drive drive) {
        return Map.of("draw_kw", conditions[0], "loss_kw", factors[1] * lossKwK * (state[0] - conditions[1]));
    }

    @Override
    public Foresight solve(Horizon horizon) {
        return new HeatValue(this, horizon);
    }

    @Override
    public Optional<String> fault(double[] from, double[] to, double[] factors, double[] conditions, Drive drive) {
        return drive.powerKw() > 0 && to[0] > limits.mostC + GAUGE.tolerance()
                ? Optional.of("it heats the tank to " + GAUGE.show(to[0]))
                : Optional.empty();
    }

    @Override
    public Shortfall shortfall(double level, Band band) {
        double kwh = Math.max(0, band.lowM() - level) * heatKjK / 3600;
        return new Shortfall(
                "shortfall_kwh",
                kwh,
                String.format(
                        Locale.ROOT,
                        "demand will pass capacity: up to %,.0f kWh of heat short, at %s%s",
                        kwh,
                        GAUGE.show(level),
                        level < limits.leastC ? ", which is under the hard limit" : ""));
    }

    /** The exact solution of the heat balance. */
    Response response(double[] factors, double[] conditions, double seconds) {
        double loss = factors[1] * lossKwK;
        double heat = factors[2] * heatKjK;
        double perKwC = loss > 0 ? -Math.expm1(-loss * seconds / heat) / loss : seconds / heat;
        return new Response(
                1 - loss * perKwC, perKwC * (loss * conditions[1] - conditions[0]), perKwC * factors[0] * efficiency);
    }

    double powerKw(int mode) {
        return mode == Pump.OFF ? 0 : heater.modes().get(mode).powerKw(0);
    }

    /** How many of its power steps fit. */
    int stepsWithin(double limitKw) {
        return (int) heater.modes().stream()
                .filter(mode -> mode.powerKw(0) <= limitKw)
                .count();
    }
}
