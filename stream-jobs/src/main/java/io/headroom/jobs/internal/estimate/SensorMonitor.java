package io.headroom.jobs.internal.estimate;

import io.headroom.domain.internal.estimate.KalmanFilter;
import io.headroom.domain.internal.estimate.StateEstimate;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.plant.Gauge;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.state.GaugeLog;
import java.time.Instant;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Detects a stuck, jumping or drifting gauge from the filter's residual, and keeps the filter from learning from a
 * suspect reading.
 */
final class SensorMonitor {
    private static final double STUCK_UNCHANGED_S = 45 * 60;
    private static final double STUCK_DRIVEN_S = 30 * 60;
    private static final double STUCK_SIGMAS = 3;
    private static final double STUCK_AT_REST_SIGMAS = 5;
    /** A gauge that resolves steps this small, in standard deviations of its noise, never repeats a value by chance. */
    private static final double FINE_RESOLUTION_SIGMAS = 0.25;
    /** A gauge's assumed resolution, in standard deviations of its noise, until it has shown a finer step. */
    private static final double ASSUMED_RESOLUTION_SIGMAS = 5;

    private static final double JUMP_SIGMAS = 8;
    /**
     * A load forecast may be wrong by this share, plus the load that moves the gauge by its noise in two hours, before
     * the gauge is suspected of drifting.
     */
    private static final double DRIFT_SHARE = 0.3;

    private static final double DRIFT_S = 4 * 3600;

    private final KeyedState state;

    record StepResult(StateEstimate estimate, GaugeLog log) {}

    SensorMonitor(KeyedState state) {
        this.state = state;
    }

    static GaugeLog initialLog(Gauge gauge, double reading) {
        return new GaugeLog(reading, ASSUMED_RESOLUTION_SIGMAS * gauge.noise(), 0.0, 0.0, 0.0);
    }

    boolean isStuck(Asset asset) {
        return stuck(asset).isSet();
    }

    /**
     * Logs a reading after a period of which too little is known for a check. A changed reading still shows that the
     * gauge is not stuck.
     */
    GaugeLog logUnchecked(Asset asset, GaugeLog log, double reading) {
        if (reading == log.getLast()) {
            return log;
        }
        stuck(asset).clear();
        return logChangedReading(log, reading, log.getUnexplainedS());
    }

    /**
     * Checks a reading against the filter's prediction, and advances the filter by one step.
     *
     * @param measured the measured states, with NaN for one that was not read
     * @param completed the same, with a guess in place of each NaN
     * @param learns false if the control input is only roughly known
     */
    StepResult checkAndStep(
            Asset asset,
            GaugeLog log,
            StateEstimate estimate,
            KalmanFilter.Period period,
            double[] measured,
            double[] completed,
            boolean learns,
            Instant time,
            Consumer<SpecificRecord> out) {
        var filter = new KalmanFilter(asset.model());
        Gauge gauge = asset.model().gauge();
        StateEstimate predicted = filter.predict(estimate, period);
        if (measured[0] == log.getLast()) {
            // A repeated value says nothing new, so the prediction runs on and shows how far the gauge stays behind.
            return new StepResult(predicted, checkStuck(asset, log, predicted, period, time, out));
        }
        if (isStuck(asset) || !learns) {
            return new StepResult(filter.resetState(predicted, completed), logUnchecked(asset, log, measured[0]));
        }
        double residual = measured[0] - predicted.mean()[0];
        boolean jumps = Math.abs(residual) > JUMP_SIGMAS * filter.residualSigma(predicted);
        if (jumped(asset).updateAndDetectRise(jumps)) {
            out.accept(Alarms.of(
                    AlarmKind.SENSOR_JUMP,
                    asset.id(),
                    time,
                    "the %s reads %s, where %s was expected: the sensor has jumped, or the load has changed unforeseen"
                            .formatted(
                                    gauge.noun(),
                                    gauge.format(measured[0]),
                                    gauge.format(predicted.mean()[0]))));
        }
        if (jumps) {
            return new StepResult(
                    filter.resetState(predicted, completed),
                    logChangedReading(log, measured[0], log.getUnexplainedS()));
        }
        StateEstimate corrected =
                filter.correct(filter.repredictIfOutlier(residual, predicted, estimate, period), measured);
        return new StepResult(
                corrected, logChangedReading(log, measured[0], checkDrift(asset, log, corrected, period, time, out)));
    }

    private GaugeLog checkStuck(
            Asset asset,
            GaugeLog log,
            StateEstimate predicted,
            KalmanFilter.Period period,
            Instant time,
            Consumer<SpecificRecord> out) {
        Gauge gauge = asset.model().gauge();
        double unchangedS = log.getStillS() + period.seconds();
        double drivenS = log.getStillDrivenS()
                + (period.input().powerKw() > 0 || period.input().gateM3s() > 0 ? period.seconds() : 0);
        double fineResolution = FINE_RESOLUTION_SIGMAS * gauge.noise();
        double explained = log.getFinestStep() < fineResolution
                ? (period.input().powerKw() > 0 ? 0 : fineResolution)
                : 2 * log.getFinestStep() + STUCK_SIGMAS * predicted.sigma(0);
        // A plant at rest may really keep its value, so the gap must then be wider before the gauge counts as stuck.
        double minGap =
                drivenS >= STUCK_DRIVEN_S ? explained : Math.max(explained, STUCK_AT_REST_SIGMAS * gauge.noise());
        if (unchangedS >= STUCK_UNCHANGED_S
                && Math.abs(predicted.mean()[0] - log.getLast()) > minGap
                && stuck(asset).updateAndDetectRise(true)) {
            out.accept(Alarms.of(
                    AlarmKind.SENSOR_STUCK,
                    asset.id(),
                    time,
                    "the %s has read %s for %.0f minutes, but should be %s by now: the sensor may be stuck"
                            .formatted(
                                    gauge.noun(),
                                    gauge.format(log.getLast()),
                                    unchangedS / 60,
                                    gauge.format(predicted.mean()[0]))));
        }
        return new GaugeLog(log.getLast(), log.getFinestStep(), unchangedS, drivenS, log.getUnexplainedS());
    }

    /**
     * Returns for how many seconds the load has been unexplained, and alarms if that is too long. To the filter, a
     * drifting gauge looks like a load that no forecast could miss by so much.
     */
    private double checkDrift(
            Asset asset,
            GaugeLog log,
            StateEstimate estimate,
            KalmanFilter.Period period,
            Instant time,
            Consumer<SpecificRecord> out) {
        Gauge gauge = asset.model().gauge();
        double forecast = period.conditions()[0];
        double unexplained = (estimate.loadFactor() - 1) * forecast + estimate.extraLoad();
        double perHour = new KalmanFilter(asset.model()).gaugeChangePerLoadHour(estimate, period);
        boolean isUnexplained =
                Math.abs(unexplained * perHour) > Math.abs(DRIFT_SHARE * forecast * perHour) + gauge.noise() / 2;
        double seconds = Math.max(
                0,
                Math.min(DRIFT_S, log.getUnexplainedS() + (isUnexplained ? period.seconds() : -period.seconds() / 4)));
        if ((seconds == 0 || seconds == DRIFT_S) && drifting(asset).updateAndDetectRise(seconds > 0)) {
            out.accept(Alarms.of(
                    AlarmKind.SENSOR_DRIFT,
                    asset.id(),
                    time,
                    "the %s %s by %s an hour more than the model explains: the sensor drifts, or the forecast misses a load"
                            .formatted(
                                    gauge.noun(),
                                    unexplained * perHour > 0 ? "rises" : "falls",
                                    gauge.format(Math.abs(unexplained * perHour)))));
        }
        return seconds;
    }

    /** Set from when the asset's gauge is found stuck until its reading changes. */
    private StateFlag stuck(Asset asset) {
        return state.flag("stuck/" + asset.id());
    }

    /** Set while the last checked reading of the asset's gauge was a jump. */
    private StateFlag jumped(Asset asset) {
        return state.flag("jump/" + asset.id());
    }

    /** Set from when the asset's gauge is found drifting until its load has long been explained again. */
    private StateFlag drifting(Asset asset) {
        return state.flag("drift/" + asset.id());
    }

    private static GaugeLog logChangedReading(GaugeLog log, double reading, double unexplainedS) {
        return new GaugeLog(
                reading, Math.min(log.getFinestStep(), Math.abs(reading - log.getLast())), 0.0, 0.0, unexplainedS);
    }
}
