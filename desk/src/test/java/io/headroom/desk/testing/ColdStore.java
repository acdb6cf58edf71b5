package io.headroom.desk.testing;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.domain.internal.fleet.FleetIndex;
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
import io.headroom.plant.SeriesValues;
import io.headroom.plant.ValueFunction;
import io.headroom.settings.testing.TestFleets;
import java.util.List;

/** A plant of a kind that Headroom does not ship, with only what the desk reads. Its gauge has no decimals. */
public final class ColdStore implements PlantModel {
    public static final String ASSET_ID = "store";

    private static final long serialVersionUID = 1L;

    /** Returns a fleet whose only asset is a cold store, in the market and pool of the dairy boiler. */
    public static FleetIndex fleet() {
        Fleet dairy = TestFleets.read(TestFleets.shipped("dairy-boiler")).definition();
        Asset boiler = dairy.assets().get(0);
        var store = new Asset(
                ASSET_ID,
                "Cold store",
                boiler.owner(),
                boiler.poolId(),
                boiler.connection(),
                boiler.mode(),
                new ColdStore(),
                boiler.planning());
        return new FleetIndex(new Fleet(
                "Cold store", dairy.market(), dairy.forecastModels(), dairy.pools(), List.of(store), List.of()));
    }

    @Override
    public Gauge gauge() {
        return new Gauge("ice_kwh", "ice", "kWh", "chiller", 0, 1, 0.1, 1e3, 1e4);
    }

    @Override
    public BandCalendar bands() {
        return BandCalendar.allYear(new Band(100, 900, 500));
    }

    @Override
    public Band.Edge driftsTowards() {
        return Band.Edge.LOW;
    }

    @Override
    public List<Actuator> actuators() {
        List<ActuatorMode> modes = List.of(ActuatorMode.fixedPower("on", 40));
        return List.of(Actuator.of("a", modes), Actuator.of("b", modes));
    }

    @Override
    public double nominalPowerKw() {
        return 80;
    }

    @Override
    public List<String> seriesNames() {
        return List.of();
    }

    @Override
    public List<String> conditionNames() {
        return List.of("cooling_kw");
    }

    @Override
    public double[] conditions(SeriesValues data, long quarter) {
        return new double[] {30};
    }

    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        throw new UnsupportedOperationException("the desk must not simulate a plant");
    }

    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] actuators, double limitKw) {
        throw new UnsupportedOperationException("the desk must not control a plant");
    }

    @Override
    public ValueFunction solve(Horizon horizon) {
        throw new UnsupportedOperationException("the desk must not plan for a plant");
    }
}
