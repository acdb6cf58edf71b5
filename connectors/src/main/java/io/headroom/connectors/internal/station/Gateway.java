package io.headroom.connectors.internal.station;

import static java.util.Objects.requireNonNull;

import io.headroom.connectors.internal.link.Sample;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Activation;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.internal.stage.Alarms;
import io.headroom.schemas.internal.stage.Memory;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A bridge's duty to the device that speaks for the TSO: a pool's setpoint in, its baseline and delivery out. */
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
    private double alive = Double.NaN;
    private Instant aliveAt = Instant.MIN;
    private boolean isOthers;

    public Gateway(String poolId, Consumer<SpecificRecord> out) {
        this.poolId = poolId;
        this.out = out;
    }

    @Override
    public void take(SpecificRecord record, Instant now) {
        if (record instanceof Baseline next && (baseline == null || next.getSequence() >= baseline.getSequence())) {
            baseline = next;
            heardAt = Quarters.of(next.getTime()) >= Quarters.of(now.minus(Station.SILENT_AFTER)) ? now : heardAt;
        } else if (record instanceof Delivery next
                && (delivery == null || !next.getTime().isBefore(delivery.getTime()))) {
            delivery = next;
        }
    }

    /** A setpoint that cannot be trusted is not passed on, so the last one lapses. It never becomes a zero. */
    @Override
    public void saw(Map<String, Sample> samples, boolean isSteeredByAnother, Instant now) {
        isOthers = isSteeredByAnother;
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
        if (fault == null
                && !isOthers
                && (sent == null
                        || sent.getSetpointKw() != setpoint.value()
                        || (setpoint.value() != 0
                                && Math.abs(Quarters.secondsBetween(sent.getTime(), now))
                                        >= REPEAT_EVERY.toSeconds()))) {
            boolean isTooSoon = sent != null
                    && !now.isAfter(sent.getTime())
                    && now.plusSeconds(1).isAfter(sent.getTime());
            sent = new Activation(
                    poolId, sent != null && isTooSoon ? sent.getTime().plusMillis(1) : now, setpoint.value());
            out.accept(sent);
        }
    }

    /** While the pipeline is silent the heartbeat stops, which tells the TSO's side that the figures are void. */
    @Override
    public Optional<Map<String, Double>> wanted(Instant now) {
        if (baseline == null || heardAt.plus(Station.SILENT_AFTER).isBefore(now)) {
            return Optional.empty();
        }
        boolean delivers = baseline.getSetpointKw() != 0
                && delivery != null
                && delivery.getTime().plus(Station.SILENT_AFTER).compareTo(now) >= 0;
        return Optional.of(Map.of(
                Tags.BASELINE,
                baseline.getBaselineKw(),
                Tags.DELIVERED,
                delivery != null && delivers ? delivery.getDeliveredKw() : 0));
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
}
