package io.headroom.jobs.internal.estimate;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.estimate.KalmanFilter;
import io.headroom.domain.internal.estimate.StateEstimate;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AssetEstimate;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Factor;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.schemas.internal.state.GaugeLog;
import io.headroom.schemas.internal.state.Reading;
import io.headroom.schemas.internal.state.Totals;
import io.headroom.schemas.internal.state.Track;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs each asset's Kalman filter. The filter steps on ticks, so that the result does not depend on the order in which
 * readings and forecasts arrived.
 */
public final class StateEstimator {
    private static final double MIN_STEP_S = 60;
    /**
     * A plant without a command may have switched on and off unseen between readings that are further apart than this,
     * so the filter does not learn from such a step.
     */
    private static final double MAX_UNCOMMANDED_STEP_S = 150;

    private static final double MAX_STEP_S = 20 * 60;
    /** However certain the filter is, a plan starts within this many standard deviations of the gauge's reading. */
    private static final double MAX_CORRECTION_SIGMAS = 2;

    private final FleetIndex fleet;
    private final StateTable<Track> tracks;
    private final StateTable<Reading> readings;
    private final SensorMonitor sensors;

    public StateEstimator(FleetIndex fleet, KeyedState state) {
        this.fleet = fleet;
        tracks = state.table(Track.class);
        readings = state.table(Reading.class);
        sensors = new SensorMonitor(state);
    }

    /** Returns the totals after the plant has gone from one valid state to the next. */
    public Totals accumulateTotals(Asset asset, Totals totals, AssetState before, AssetState after) {
        Track track = tracks.get(asset.id());
        return track == null
                        || track.getConditions().size()
                                != asset.model().conditionNames().size()
                ? totals
                : ActuatorTotals.accumulate(
                        asset.model(), fleet.sluicesOf(asset), toArray(track.getConditions()), totals, before, after);
    }

    /**
     * Advances the filter to the asset's latest valid reading, if a step is due, and publishes the estimate once an
     * hour.
     */
    public void step(Asset asset, SeriesSet expected, boolean isCommanded, Consumer<SpecificRecord> out) {
        Reading reading = readings.get(asset.id());
        AssetState state = reading == null ? null : reading.getState();
        Track track = tracks.get(asset.id());
        if (reading == null || state == null || (track != null && !isDue(asset, track.getTime(), state.getTime()))) {
            return;
        }
        PlantModel model = asset.model();
        var filter = new KalmanFilter(model);
        double[] conditions = conditions(model, expected, state);
        double[] measured = measuredStates(model, state);
        StateEstimate estimate = estimate(asset).orElse(null);
        GaugeLog log = track == null ? SensorMonitor.initialLog(model.gauge(), measured[0]) : track.getGauge();
        Optional<KalmanFilter.Period> period =
                track == null ? Optional.empty() : periodSinceLastStep(asset, track, reading);
        if (estimate == null || period.isEmpty()) {
            double[] completed = completedStates(model, measured, conditions);
            estimate = estimate == null ? filter.initialEstimate(completed) : filter.resetState(estimate, completed);
            log = sensors.logUnchecked(asset, log, measured[0]);
        } else {
            var result = sensors.checkAndStep(
                    asset,
                    log,
                    estimate,
                    period.get(),
                    measured,
                    completedStates(model, measured, conditions),
                    isCommanded || period.get().seconds() <= MAX_UNCOMMANDED_STEP_S,
                    state.getTime(),
                    out);
            estimate = result.estimate();
            log = result.log();
        }
        tracks.put(
                asset.id(),
                new Track(
                        state.getTime(),
                        estimate.stateCount(),
                        toList(estimate.mean()),
                        toList(estimate.covariance()),
                        toList(conditions),
                        reading.getTotals(),
                        receivedM3(asset, state.getTime()),
                        log));
        if (track != null
                && Quarters.of(track.getTime()) / Quarters.PER_HOUR
                        != Quarters.of(state.getTime()) / Quarters.PER_HOUR) {
            out.accept(toRecord(asset, estimate, conditions[0], state.getTime()));
        }
    }

    public boolean isStuck(Asset asset) {
        return sensors.isStuck(asset);
    }

    /** Returns the filter's current estimate, which is empty until the asset has been read. */
    public Optional<StateEstimate> estimate(Asset asset) {
        return Optional.ofNullable(tracks.get(asset.id()))
                .map(track ->
                        new StateEstimate(track.getStates(), toArray(track.getMean()), toArray(track.getCovariance())))
                .filter(new KalmanFilter(asset.model())::isCompatible);
    }

    /** Returns the state with the filter's estimates in place of the measured values. */
    public AssetState filteredState(Asset asset, AssetState state) {
        Track track = tracks.get(asset.id());
        Reading reading = readings.get(asset.id());
        StateEstimate estimate = estimate(asset).orElse(null);
        if (track == null || reading == null || estimate == null) {
            return state;
        }
        PlantModel model = asset.model();
        double[] measured = measuredStates(model, state);
        if (!track.getTime().equals(state.getTime())) {
            var filter = new KalmanFilter(model);
            Optional<KalmanFilter.Period> since = periodSinceLastStep(asset, track, reading);
            if (since.isEmpty()) {
                return state;
            }
            estimate = filter.correct(filter.predict(estimate, since.get()), measured);
        }
        double maxCorrection = MAX_CORRECTION_SIGMAS * model.gauge().noise();
        Map<String, Double> values = new TreeMap<>(state.getValues());
        for (int i = 1; i < measured.length; i++) {
            values.put(model.stateNames().get(i), estimate.mean()[i]);
        }
        return new AssetState(
                state.getTime(),
                Math.max(measured[0] - maxCorrection, Math.min(measured[0] + maxCorrection, estimate.mean()[0])),
                state.getOuterLevelM(),
                state.getPumps(),
                state.getGateOpen(),
                state.getPowerFactor(),
                values);
    }

    /** A step is due each minute. Linked basins step only on the quarter-hour, when all of them have reported. */
    private boolean isDue(Asset asset, Instant last, Instant next) {
        return Quarters.of(next) != Quarters.of(last)
                || (fleet.networkOf(asset.id()).isEmpty() && Quarters.secondsBetween(last, next) >= MIN_STEP_S);
    }

    /** Returns what acted on the plant since the filter's last step, or empty if any of that is unknown. */
    private Optional<KalmanFilter.Period> periodSinceLastStep(Asset asset, Track track, Reading reading) {
        AssetState state = reading.getState();
        double seconds = Quarters.secondsBetween(track.getTime(), state.getTime());
        double[] conditions = toArray(track.getConditions());
        Totals from = track.getTotals();
        Totals to = reading.getTotals();
        var input = new ControlInput(
                (to.getPumpedM3() - from.getPumpedM3()) / seconds,
                (to.getUsedKj() - from.getUsedKj()) / seconds,
                (to.getGateM3() - from.getGateM3()) / seconds,
                (receivedM3(asset, state.getTime()) - track.getReceivedM3()) / seconds);
        PlantModel model = asset.model();
        boolean isKnown = seconds > 0
                && seconds <= MAX_STEP_S
                && conditions.length == model.conditionNames().size()
                && ActuatorTotals.hasMeasuredFlows(model, List.of(), state)
                && Double.isFinite(model.advance(
                                model.steadyState(state.getLevelM(), conditions),
                                model.nominalFactors(),
                                conditions,
                                input,
                                1)[0]);
        return isKnown ? Optional.of(new KalmanFilter.Period(conditions, input, seconds)) : Optional.empty();
    }

    /**
     * Returns the total volume that the asset has received from linked basins, or NaN unless each basin that feeds it
     * was read at about that time.
     */
    private double receivedM3(Asset asset, Instant time) {
        BasinNetwork network = fleet.networkOf(asset.id()).orElse(null);
        if (network == null) {
            return 0;
        }
        Map<String, Totals> totals = new HashMap<>();
        for (String id : network.members()) {
            Reading reading = readings.get(id);
            if (reading != null
                    && reading.getState() != null
                    && Math.abs(Quarters.secondsBetween(reading.getState().getTime(), time)) < MIN_STEP_S
                    && ActuatorTotals.hasMeasuredFlows(
                            fleet.asset(id).model(), network.sluicesOf(id), reading.getState())) {
                totals.put(id, reading.getTotals());
            }
        }
        return network.receivedM3s(
                        network.members().stream()
                                .map(totals::get)
                                .mapToDouble(member ->
                                        member == null ? Double.NaN : member.getPumpedM3() + member.getGateM3())
                                .toArray(),
                        network.sluices().stream()
                                .mapToDouble(sluice -> totals.containsKey(sluice.from())
                                        ? totals.get(sluice.from())
                                                .getSluicedM3()
                                                .getOrDefault(sluice.id(), 0.0)
                                        : Double.NaN)
                                .toArray())[network.indexOf(asset.id())];
    }

    /**
     * Returns the conditions of the period that begins with this state. A plausible measured outer level replaces the
     * forecast one.
     */
    private static double[] conditions(PlantModel model, SeriesSet expected, AssetState state) {
        return OuterLevel.withMeasured(
                model, model.conditions(expected, Quarters.of(state.getTime())), state.getOuterLevelM());
    }

    private static double[] measuredStates(PlantModel model, AssetState state) {
        double[] measured = model.stateNames().stream()
                .mapToDouble(name -> MissingValues.orNaN(state.getValues().get(name)))
                .toArray();
        measured[0] = state.getLevelM();
        return measured;
    }

    /** Returns the measured states, with each missing one replaced by its steady-state value. */
    private static double[] completedStates(PlantModel model, double[] measured, double[] conditions) {
        double[] completed = model.steadyState(measured[0], conditions);
        Arrays.setAll(completed, i -> Double.isNaN(measured[i]) ? completed[i] : measured[i]);
        return completed;
    }

    private static AssetEstimate toRecord(Asset asset, StateEstimate estimate, double forecastLoad, Instant time) {
        PlantModel model = asset.model();
        Map<String, Double> values = new LinkedHashMap<>();
        IntStream.range(0, estimate.stateCount())
                .forEach(i -> values.put(model.stateNames().get(i), estimate.mean()[i]));
        values.put(model.conditionNames().get(0), estimate.correctedLoad(forecastLoad, 0));
        List<Factor> factors = new ArrayList<>(
                List.of(new Factor(StateEstimate.LOAD, estimate.loadFactor(), estimate.sigma(estimate.stateCount()))));
        for (int i = 0; i < model.parameters().size(); i++) {
            Parameter parameter = model.parameters().get(i);
            if (parameter.sigma() > 0 && model.has(parameter)) {
                factors.add(new Factor(
                        parameter.name(), estimate.factors()[i], estimate.sigma(estimate.stateCount() + 2 + i)));
            }
        }
        return new AssetEstimate(asset.id(), time, values, factors);
    }

    private static double[] toArray(List<Double> values) {
        double[] array = new double[values.size()];
        Arrays.setAll(array, values::get);
        return array;
    }

    private static List<Double> toList(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
