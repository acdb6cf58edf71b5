package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.scada.internal.protocol.DeviceConnection;
import io.headroom.scada.internal.protocol.Tag;
import io.headroom.scada.internal.protocol.TagSample;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Decides which of several bridges may write to a device. The election runs through the device's own tags, so it works
 * while Kafka is down. A bridge that sees the heartbeat stand still writes its random id to the owner tag, and steers
 * if that id is still there a few polls later.
 */
final class OwnerElection {
    /** A heartbeat that has stood still for this many polls is taken to be that of a dead bridge. */
    private static final int TAKEOVER_POLLS = 6;

    /** A claim holds once no other bridge has overwritten it for this many polls. */
    private static final int CLAIM_POLLS = 3;

    private final double ownId = 1 + new SecureRandom().nextInt(Short.MAX_VALUE);
    private final long pollNanos;
    private final LongSupplier nanoTime;
    private double owner = Double.NaN;
    private double heartbeat = Double.NaN;
    private long readNanos;
    private long quietFromNanos;
    private long claimedNanos;
    private boolean isClaiming;
    private boolean hasSeenOtherBridge;
    private boolean isSteering;
    private boolean wasReleased;
    private int lastHeartbeatWritten;

    OwnerElection(Duration pollPeriod, LongSupplier nanoTime) {
        pollNanos = pollPeriod.toNanos();
        this.nanoTime = nanoTime;
    }

    /** Updates the election from the owner and heartbeat tags of one read. */
    void observe(Map<String, TagSample> samples) throws IOException {
        long nanos = nanoTime.getAsLong();
        double nextOwner = requireGood(samples, Tag.OWNER);
        double nextHeartbeat = requireGood(samples, Tag.HEARTBEAT);
        if (Double.isNaN(owner)) {
            // A heartbeat of zero means that the previous owner has released the device, so there is no need to wait.
            quietFromNanos = nanos - (nextHeartbeat == 0 ? TAKEOVER_POLLS * pollNanos : 0);
        } else if (nextOwner != ownId && (nextOwner != owner || nextHeartbeat != heartbeat)) {
            wasReleased = nextHeartbeat == 0 && nextOwner == owner;
            // A device that has restarted shows zeros in both tags, so there is no other bridge to wait for.
            hasSeenOtherBridge = nextHeartbeat != 0 || (nextOwner != owner && nextOwner != 0);
            quietFromNanos = nanos - (hasSeenOtherBridge ? 0 : TAKEOVER_POLLS * pollNanos);
        }
        owner = nextOwner;
        heartbeat = nextHeartbeat;
        readNanos = nanos;
        isClaiming &= nanos - claimedNanos < CLAIM_POLLS * pollNanos;
        isSteering &= owner == ownId;
    }

    /** Whether the last read is recent enough to base a write on. */
    boolean isFresh() {
        return !Double.isNaN(owner) && nanoTime.getAsLong() - readNanos < 3 * pollNanos / 2;
    }

    /** Whether the device has been watched for long enough to tell if another bridge steers it. */
    boolean isOwnerKnown() {
        return !Double.isNaN(owner)
                && (owner == ownId || hasSeenOtherBridge || readNanos - quietFromNanos >= TAKEOVER_POLLS * pollNanos);
    }

    /** Whether another bridge has released the device to its local control, perhaps on an operator's order. */
    boolean wasReleasedByAnother() {
        return wasReleased && owner != ownId;
    }

    boolean isSteeredByAnother() {
        return hasSeenOtherBridge && owner != ownId && readNanos - quietFromNanos < TAKEOVER_POLLS * pollNanos;
    }

    /**
     * Writes the values with the next heartbeat if this bridge owns the device. Otherwise claims the device, once its
     * heartbeat has stood still for long enough.
     *
     * @return whether the values were written
     */
    boolean writeOrClaim(DeviceConnection connection, Map<String, Double> values) throws IOException {
        if (isClaiming) {
            return false;
        }
        if (owner != ownId) {
            if (readNanos - quietFromNanos >= TAKEOVER_POLLS * pollNanos) {
                isClaiming = true;
                // The claim counts from the end of the write, or from its start if the write throws.
                claimedNanos = nanoTime.getAsLong();
                connection.write(Map.of(Tag.OWNER, ownId));
                claimedNanos = nanoTime.getAsLong();
            }
            return false;
        }
        lastHeartbeatWritten = lastHeartbeatWritten % Short.MAX_VALUE + 1;
        Map<String, Double> all = new HashMap<>(values);
        all.put(Tag.HEARTBEAT, (double) lastHeartbeatWritten);
        isSteering = true;
        connection.write(all);
        return true;
    }

    /** Hands the device to its local control at once. A bridge that was not steering it writes nothing. */
    void release(DeviceConnection connection) throws IOException {
        if (isSteering) {
            connection.write(Map.of(Tag.HEARTBEAT, 0.0));
            isSteering = false;
        }
    }

    /** Forgets who owns the device, because another bridge may claim it while this one cannot reach it. */
    void forgetOwner() {
        owner = Double.NaN;
        hasSeenOtherBridge = false;
    }

    private static double requireGood(Map<String, TagSample> samples, String tag) throws IOException {
        TagSample sample = requireNonNull(samples.get(tag));
        if (!sample.isGood()) {
            throw new IOException("tag " + tag + " " + sample.fault());
        }
        return sample.value();
    }
}
