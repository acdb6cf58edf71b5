package com.example.icebank;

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
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The physics and the local control of an ice bank. Its one state is the cooling that the ice holds, in kWh.
 *
 * @param reserveKwh the ice that must always be left
 * @param cop the kW of cooling that the chiller makes of each kW of power
 * @param coolingKw what the building draws from the store
 */
record IceBank(double reserveKwh, double storeKwh, double chillerKw, double cop, SeriesSource coolingKw)
        implements PlantModel {

    private static final Gauge ICE = new Gauge("ice_kwh", "ice stock", "kWh", "chiller", 0, 1, 2, 1e4, 1e5);
    private static final String COOLING = "cooling_kw";

    @Override
    public Gauge gauge() {
        return ICE;
    }

    @Override
    public BandCalendar bands() {
        return BandCalendar.allYear(band());
    }

    @Override
    public Band.Edge driftsTowards() {
        return Band.Edge.LOW;
    }

    /** The store cannot be run to the very edge of its band, since its gauge is noisy and its chiller never exact. */
    @Override
    public double safetyMargin() {
        return 0.02 * band().width();
    }

    @Override
    public List<Actuator> actuators() {
        return List.of(Actuator.of(
                "chiller",
                List.of(ActuatorMode.fixedPower("half", chillerKw / 2), ActuatorMode.fixedPower("full", chillerKw))));
    }

    @Override
    public double nominalPowerKw() {
        return chillerKw;
    }

    @Override
    public List<String> seriesNames() {
        return Stream.ofNullable(coolingKw.series()).toList();
    }

    @Override
    public List<String> conditionNames() {
        return List.of(COOLING);
    }

    @Override
    public double[] conditions(SeriesValues data, long quarter) {
        return new double[] {Math.max(0, coolingKw.at(data, quarter))};
    }

    @Override
    public Optional<SeriesSource> sourceOf(String conditionName) {
        return Optional.of(coolingKw);
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(new Parameter("chiller", 0.03, 0.001));
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        return new double[] {state[0] + (factors[0] * cop * input.powerKw() - conditions[0]) * seconds / 3600};
    }

    /** Runs the chiller at full power from when the stock falls to 40% of the band until it is back at 60%. */
    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] actuators, double limitKw) {
        double share = (state[0] - reserveKwh) / band().width();
        boolean runs = share < (actuators[0].isRunning() ? 0.6 : 0.4);
        List<ControlAction> actions = actionsWithin(limitKw);
        return actions.get(runs ? actions.size() - 1 : 0);
    }

    @Override
    public ValueFunction solve(Horizon horizon) {
        return new IceValueFunction(this, horizon);
    }

    Band band() {
        return new Band(reserveKwh, storeKwh, (reserveKwh + storeKwh) / 2);
    }

    /** What the chiller can do within a power limit, by rising power. The first action is "off". */
    List<ControlAction> actionsWithin(double limitKw) {
        return Stream.of(Actuator.OFF, 0, 1)
                .map(ControlAction::ofModes)
                .filter(action -> ControlInput.of(actuators(), action, 0).powerKw() <= limitKw)
                .toList();
    }
}
