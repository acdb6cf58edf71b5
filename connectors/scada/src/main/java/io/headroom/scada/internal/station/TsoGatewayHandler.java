package io.headroom.scada.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.internal.records.Alarms;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Handles the TSO's gateway for one pool: reads the aFRR setpoint, and writes the baseline and the delivered power. */
public final class TsoGatewayHandler implements DeviceHandler {
    private static final Duration REPEAT_PERIOD = Duration.ofSeconds(4);
    private static final Duration ALIVE_TIMEOUT = Duration.ofSeconds(30);

    private final String poolId;
    private final Consumer<SpecificRecord> output;
    private final AlarmLatch faultAlarm = new AlarmLatch();
    private @Nullable Activation lastSent;
    private @Nullable Baseline baseline;
    private @Nullable Delivery delivery;
    private Instant pipelineHeardAt = Instant.MIN;
    private Instant directionChangedAt = Instant.MIN;
    private Instant lastActiveAt = Instant.MIN;
    private double aliveCounter = Double.NaN;
    private Instant aliveChangedAt = Instant.MIN;
    private Instant lastReadAt = Instant.MIN;
    private boolean isStandby;

    public TsoGatewayHandler(String poolId, Consumer<SpecificRecord> output) {
        this.poolId = poolId;
        this.output = output;
    }

    @Override
    public void onRecord(SpecificRecord record, Instant now) {
        if (record instanceof Baseline next && (baseline == null || next.getSequence() >= baseline.getSequence())) {
            directionChangedAt =
                    baseline != null && Math.signum(baseline.getSetpointKw()) == Math.signum(next.getSetpointKw())
                            ? directionChangedAt
                            : next.getTime();
            baseline = next;
            pipelineHeardAt = Quarters.of(next.getTime()) >= Quarters.of(now.minus(StationHandler.SILENCE_TIMEOUT))
                    ? now
                    : pipelineHeardAt;
        } else if (record instanceof Delivery next
                && (delivery == null || !next.getTime().isBefore(delivery.getTime()))) {
            delivery = next;
        }
    }

    /**
     * Forwards the setpoint. One that cannot be trusted is dropped, so the previous setpoint lapses; it is never
     * replaced by zero.
     */
    @Override
    public void onSamples(Map<String, TagSample> samples, boolean isSteeredByAnother, Instant now) {
        isStandby = isSteeredByAnother;
        if (now.plus(StageClock.MIN_STEP_BACK).isBefore(lastReadAt)) {
            // The clock was set back. Shift the remembered times with it, so that none lies in the future.
            Duration step = Duration.between(now, lastReadAt);
            pipelineHeardAt = shiftBack(pipelineHeardAt, step);
            directionChangedAt = shiftBack(directionChangedAt, step);
            lastActiveAt = shiftBack(lastActiveAt, step);
            aliveChangedAt = shiftBack(aliveChangedAt, step);
            delivery = null;
        }
        lastReadAt = now;
        TagSample setpoint = requireNonNull(samples.get(TagNames.SETPOINT));
        TagSample counter = samples.get(TagNames.ALIVE);
        if (counter == null || (counter.isGood() && counter.value() != aliveCounter)) {
            aliveCounter = counter == null ? aliveCounter : counter.value();
            aliveChangedAt = now;
        }
        String fault = !setpoint.isGood()
                ? TagNames.SETPOINT + " " + setpoint.fault()
                : aliveChangedAt.plus(ALIVE_TIMEOUT).isBefore(now) ? TagNames.ALIVE + " has stopped changing" : null;
        if (faultAlarm.updateAndDetectRise(fault != null && !isStandby)) {
            output.accept(Alarms.of(AlarmKind.TSO_SILENT, poolId, now, requireNonNull(fault)));
        }
        // The zero that ends an activation is also repeated for a while, in case a record is lost.
        lastActiveAt = fault == null && setpoint.value() != 0 ? now : lastActiveAt;
        if (fault == null && !isStandby) {
            forwardSetpoint(setpoint.value(), now);
        }
    }

    private void forwardSetpoint(double setpointKw, Instant now) {
        if (lastSent == null
                || lastSent.getSetpointKw() != setpointKw
                || (lastActiveAt.plus(ALIVE_TIMEOUT).isAfter(now)
                        && Math.abs(Quarters.secondsBetween(lastSent.getTime(), now)) >= REPEAT_PERIOD.toSeconds())) {
            boolean isTooSoon = lastSent != null
                    && !now.isAfter(lastSent.getTime())
                    && now.plusSeconds(1).isAfter(lastSent.getTime());
            lastSent = new Activation(
                    poolId, lastSent != null && isTooSoon ? lastSent.getTime().plusMillis(1) : now, setpointKw);
            output.accept(lastSent);
        }
    }

    /**
     * Returns nothing while the pipeline is silent or the delivery is not measured. The heartbeat then stops, which
     * tells the TSO that the figures are void.
     */
    @Override
    public Optional<Map<String, Double>> decideWrites(Instant now) {
        if (baseline == null || !isPipelineAlive(now)) {
            return Optional.empty();
        }
        double baselineKw = baseline.getBaselineKw();
        boolean isIdle = baseline.getSetpointKw() == 0;
        Optional<Delivery> measured = Optional.ofNullable(delivery)
                .filter(last -> !isIdle && last.getTime().isAfter(directionChangedAt));
        return !isIdle
                        && measured.map(Delivery::getTime)
                                .orElse(directionChangedAt)
                                .plus(StationHandler.SILENCE_TIMEOUT)
                                .isBefore(now)
                ? Optional.empty()
                : Optional.of(Map.of(
                        TagNames.BASELINE,
                        baselineKw,
                        TagNames.DELIVERED,
                        measured.map(Delivery::getDeliveredKw).orElse(0.0)));
    }

    @Override
    public boolean isPipelineAlive(Instant now) {
        return !pipelineHeardAt.plus(StationHandler.SILENCE_TIMEOUT).isBefore(now);
    }

    @Override
    public void onWritten(Instant now) {}

    @Override
    public void onDeviceLost(String cause, Instant now) {
        if (!isStandby) {
            output.accept(Alarms.of(AlarmKind.DEVICE_LOST, poolId, now, "the TSO's gateway: " + cause));
        }
    }

    @Override
    public void onCycleEnd(Instant now) {}

    private static Instant shiftBack(Instant time, Duration step) {
        return time.equals(Instant.MIN) ? time : time.minus(step);
    }
}
