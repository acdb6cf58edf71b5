package io.headroom.scada.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.StageClock;
import io.headroom.scada.internal.link.Sample;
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
public final class Gateway implements Duty {
    private static final Duration REPEAT_EVERY = Duration.ofSeconds(4);
    private static final Duration ALIVE_WITHIN = Duration.ofSeconds(30);

    private final String poolId;
    private final Consumer<SpecificRecord> out;
    private final Memory alarms = Memory.unstored();
    private @Nullable Activation sent;
    private @Nullable Baseline baseline;
    private @Nullable Delivery delivery;
    private Instant heardAt = Instant.MIN;
    private Instant turnedAt = Instant.MIN;
    private Instant activeAt = Instant.MIN;
    private double alive = Double.NaN;
    private Instant aliveAt = Instant.MIN;
    private Instant sawAt = Instant.MIN;
    private boolean isOthers;

    public Gateway(String poolId, Consumer<SpecificRecord> out) {
        this.poolId = poolId;
        this.out = out;
    }

    @Override
    public void take(SpecificRecord record, Instant now) {
        if (record instanceof Baseline next && (baseline == null || next.getSequence() >= baseline.getSequence())) {
            turnedAt = baseline != null && Math.signum(baseline.getSetpointKw()) == Math.signum(next.getSetpointKw())
                    ? turnedAt
                    : next.getTime();
            baseline = next;
            heardAt = Quarters.of(next.getTime()) >= Quarters.of(now.minus(Station.SILENT_AFTER)) ? now : heardAt;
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
    public void saw(Map<String, Sample> samples, boolean isSteeredByAnother, Instant now) {
        isOthers = isSteeredByAnother;
        if (now.plus(StageClock.LEAST_STEP_BACK).isBefore(sawAt)) {
            // The clock was set back. Shift the remembered times with it, so that none lies in the future.
            Duration step = Duration.between(now, sawAt);
            heardAt = earlier(heardAt, step);
            turnedAt = earlier(turnedAt, step);
            activeAt = earlier(activeAt, step);
            aliveAt = earlier(aliveAt, step);
            delivery = null;
        }
        sawAt = now;
        Sample setpoint = requireNonNull(samples.get(Tags.SETPOINT));
        Sample counter = samples.get(Tags.ALIVE);
        if (counter == null || (counter.isGood() && counter.value() != alive)) {
            alive = counter == null ? alive : counter.value();
            aliveAt = now;
        }
        String fault = !setpoint.isGood()
                ? Tags.SETPOINT + " " + setpoint.fault()
                : aliveAt.plus(ALIVE_WITHIN).isBefore(now) ? Tags.ALIVE + " has stopped changing" : null;
        if (alarms.begins("fault", fault != null && !isOthers)) {
            out.accept(Alarms.of(AlarmKind.TSO_SILENT, poolId, now, requireNonNull(fault)));
        }
        // The zero that ends an activation is also repeated for a while, in case a record is lost.
        activeAt = fault == null && setpoint.value() != 0 ? now : activeAt;
        if (fault == null && !isOthers) {
            passOn(setpoint.value(), now);
        }
    }

    private void passOn(double setpointKw, Instant now) {
        if (sent == null
                || sent.getSetpointKw() != setpointKw
                || (activeAt.plus(ALIVE_WITHIN).isAfter(now)
                        && Math.abs(Quarters.secondsBetween(sent.getTime(), now)) >= REPEAT_EVERY.toSeconds())) {
            boolean isTooSoon = sent != null
                    && !now.isAfter(sent.getTime())
                    && now.plusSeconds(1).isAfter(sent.getTime());
            sent = new Activation(
                    poolId, sent != null && isTooSoon ? sent.getTime().plusMillis(1) : now, setpointKw);
            out.accept(sent);
        }
    }

    /**
     * Returns nothing while the pipeline is silent or the delivery is not measured. The heartbeat then stops, which
     * tells the TSO that the figures are void.
     */
    @Override
    public Optional<Map<String, Double>> wanted(Instant now) {
        if (baseline == null || !hearsPipeline(now)) {
            return Optional.empty();
        }
        double baselineKw = baseline.getBaselineKw();
        boolean isIdle = baseline.getSetpointKw() == 0;
        Optional<Delivery> measured = Optional.ofNullable(delivery)
                .filter(last -> !isIdle && last.getTime().isAfter(turnedAt));
        return !isIdle
                        && measured.map(Delivery::getTime)
                                .orElse(turnedAt)
                                .plus(Station.SILENT_AFTER)
                                .isBefore(now)
                ? Optional.empty()
                : Optional.of(Map.of(
                        Tags.BASELINE,
                        baselineKw,
                        Tags.DELIVERED,
                        measured.map(Delivery::getDeliveredKw).orElse(0.0)));
    }

    @Override
    public boolean hearsPipeline(Instant now) {
        return !heardAt.plus(Station.SILENT_AFTER).isBefore(now);
    }

    @Override
    public void written(Instant now) {}

    @Override
    public void lost(String cause, Instant now) {
        if (!isOthers) {
            out.accept(Alarms.of(AlarmKind.DEVICE_LOST, poolId, now, "the TSO's gateway: " + cause));
        }
    }

    @Override
    public void finish(Instant now) {}

    private static Instant earlier(Instant time, Duration step) {
        return time.equals(Instant.MIN) ? time : time.minus(step);
    }
}
