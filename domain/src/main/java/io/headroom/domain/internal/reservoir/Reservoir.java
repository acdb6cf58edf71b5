package io.headroom.domain.internal.reservoir;

import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.FallbackControl;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.SeriesValues;
import io.headroom.plant.ValueFunction;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A lake with turbines that follow their production plan, and a flood gate that Headroom plans. It takes no power. */
record Reservoir(Lake lake, BandCalendar bands, SeriesSource inflowM3s, Turbines turbines, Rules rules)
        implements PlantModel {
    /**
     * A reserve for errors in the turbines' and the gate's flow. It is applied twice: to the minimum outflow, and to
     * the part of that outflow which the gate must pass.
     */
    static final double MIN_OUTFLOW_RESERVE = 1.1;

    private static final List<Parameter> PARAMETERS =
            List.of(Parameter.GATE, new Parameter("dam_compartment", 0.1, 0.001), Parameter.STORAGE);
    /** The local control opens the gate from shut to full as the level rises through this top share of the band. */
    private static final double OPENS_OVER_SHARE = 0.15;

    /**
     * The rules that plans keep to, beside the band.
     *
     * @param inflowMargin plans keep room for this share more inflow than is forecast
     */
    record Rules(double minOutflowM3s, double maxRiseM3sH, double safetyMarginM, double inflowMargin)
            implements Serializable {}

    @Override
    public Gauge gauge() {
        return Gauge.WATER_LEVEL;
    }

    @Override
    public List<String> stateNames() {
        return List.of(gauge().name(), "dam_level_m");
    }

    @Override
    public Band.Edge driftsTowards() {
        return Band.Edge.HIGH;
    }

    @Override
    public double safetyMargin() {
        return rules.safetyMarginM;
    }

    @Override
    public List<Actuator> actuators() {
        return List.of();
    }

    @Override
    public double maxGateM3s() {
        return lake.gateM3s(lake.maxOpeningM());
    }

    @Override
    public double nominalPowerKw() {
        return 0;
    }

    @Override
    public List<String> seriesNames() {
        return Stream.of(inflowM3s.series(), Double.isNaN(turbines.defaultMw()) ? turbines.series() : null)
                .filter(Objects::nonNull)
                .toList();
    }

    @Override
    public List<String> optionalSeriesNames() {
        return List.of(turbines.series());
    }

    @Override
    public List<String> conditionNames() {
        return List.of(SeriesNames.INFLOW, "production_mw");
    }

    @Override
    public double[] conditions(SeriesValues data, long quarter) {
        return new double[] {inflowM3s.at(data, quarter), turbines.plannedMw(data, quarter)};
    }

    @Override
    public Optional<SeriesSource> sourceOf(String conditionName) {
        return conditionName.equals(SeriesNames.INFLOW) ? Optional.of(inflowM3s) : Optional.empty();
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public double[] steadyState(double level, double[] conditions) {
        return new double[] {level, lake.steadyDamLevelM(level, damM -> turbines.flowM3s(damM, conditions[1]))};
    }

    @Override
    public double gateCapacityM3s(double[] state, double[] conditions, boolean isOpen) {
        return lake.gateM3s(state[1]);
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
        return lake.scaled(factors[1], factors[2])
                .advance(state, conditions[0], damM -> outflowM3s(damM, factors, conditions, input.gateM3s()), seconds);
    }

    @Override
    public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] actuators, double limitKw) {
        // The local control does not know the date, so it keeps to the band with the lowest top.
        Band band = Collections.min(bands.bandsFrom().values(), Comparator.comparingDouble(Band::high));
        double open = 1 - (band.high() - rules.safetyMarginM - state[0]) / (OPENS_OVER_SHARE * band.width());
        return new ControlAction(
                new int[0], Math.max(minGateM3s(state[1], conditions), Math.min(1, open) * lake.gateM3s(state[1])));
    }

    @Override
    public FallbackControl fallbackControl() {
        return new ReservoirFallback(this);
    }

    @Override
    public String describeLocalControl() {
        return "level control";
    }

    @Override
    public Map<String, Double> readouts(double[] state, double[] factors, double[] conditions, ControlInput input) {
        double gateM3s = Math.min(input.gateM3s(), lake.gateM3s(state[1]));
        return Map.of(
                "opening_m", gateM3s > 0 ? gateM3s / lake.gateM3sPerM(state[1]) : 0,
                "turbine_m3s", turbines.flowM3s(state[1], conditions[1]),
                "outflow_m3s", outflowM3s(state[1], factors, conditions, gateM3s));
    }

    @Override
    public ValueFunction solve(Horizon horizon) {
        return new ReleasePolicy(this, horizon);
    }

    @Override
    public Optional<String> brokenLimit(
            double[] from, double[] to, double[] factors, double[] conditions, ControlInput input) {
        double outflowM3s = outflowM3s(from[1], factors, conditions, input.gateM3s());
        return outflowM3s < rules.minOutflowM3s - 1e-6 && input.gateM3s() < lake.gateM3s(from[1])
                ? Optional.of(String.format(Locale.ROOT, "only %.1f m3/s would leave the reservoir", outflowM3s))
                : Optional.empty();
    }

    double minGateM3s(double damLevelM, double[] conditions) {
        return MIN_OUTFLOW_RESERVE
                * Math.max(0, MIN_OUTFLOW_RESERVE * rules.minOutflowM3s - turbines.flowM3s(damLevelM, conditions[1]));
    }

    /**
     * The flow through the turbines and the gate. The gate's controller sets the opening that should pass the wanted
     * flow.
     */
    double outflowM3s(double damLevelM, double[] factors, double[] conditions, double wantedGateM3s) {
        return turbines.flowM3s(damLevelM, conditions[1])
                + factors[0] * Math.min(wantedGateM3s, lake.gateM3s(damLevelM));
    }
}
