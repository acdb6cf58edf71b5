package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.scada.internal.link.Link;
import io.headroom.scada.internal.link.Sample;
import io.headroom.scada.internal.link.Tag;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides which of several bridges may write to a device. The election runs through the device's own tags, so it works
 * while Kafka is down. A bridge that sees the heartbeat stand still writes its random id to the owner tag, and steers
 * if that id is still there a few polls later.
 */
final class Ownership {
    private static final int STILL_POLLS = 6;
    private static final int CLAIM_POLLS = 3;

    private final double self = 1 + new SecureRandom().nextInt(Short.MAX_VALUE);
    private final long pollNanos;
    private double owner = Double.NaN;
    private double heartbeat = Double.NaN;
    private long readNanos;
    private long quietFromNanos;
    private long claimedNanos;
    private boolean isClaiming;
    private boolean hasSeenOther;
    private boolean isBeating;
    private boolean wasLetGo;
    private int beat;

    Ownership(Duration poll) {
        pollNanos = poll.toNanos();
    }

    /** Updates the election from the owner and heartbeat tags of one read. */
    void saw(Map<String, Sample> samples, long nanos) throws IOException {
        double nextOwner = good(samples, Tag.OWNER);
        double nextHeartbeat = good(samples, Tag.HEARTBEAT);
        if (Double.isNaN(owner)) {
            // A heartbeat of zero means that the previous owner has released the device, so there is no need to wait.
            quietFromNanos = nanos - (nextHeartbeat == 0 ? STILL_POLLS * pollNanos : 0);
        } else if (nextOwner != self && (nextOwner != owner || nextHeartbeat != heartbeat)) {
            wasLetGo = nextHeartbeat == 0 && nextOwner == owner;
            // A device that has restarted shows zeros in both tags, so there is no other bridge to wait for.
            hasSeenOther = nextHeartbeat != 0 || (nextOwner != owner && nextOwner != 0);
            quietFromNanos = nanos - (hasSeenOther ? 0 : STILL_POLLS * pollNanos);
        }
        owner = nextOwner;
        heartbeat = nextHeartbeat;
        readNanos = nanos;
        isClaiming &= nanos - claimedNanos < CLAIM_POLLS * pollNanos;
        isBeating &= owner == self;
    }

    /** Whether the last read is recent enough to base a write on. */
    boolean isFresh(long nanos) {
        return !Double.isNaN(owner) && nanos - readNanos < 3 * pollNanos / 2;
    }

    /** Whether the device has been watched for long enough to tell if another bridge steers it. */
    boolean isKnown() {
        return !Double.isNaN(owner)
                && (owner == self || hasSeenOther || readNanos - quietFromNanos >= STILL_POLLS * pollNanos);
    }

    /** Whether another bridge has released the device to its local control, perhaps on an operator's order. */
    boolean wasLetGoByAnother() {
        return wasLetGo && owner != self;
    }

    boolean isOthers() {
        return hasSeenOther && owner != self && readNanos - quietFromNanos < STILL_POLLS * pollNanos;
    }

    /**
     * Writes the values with the next heartbeat if this bridge owns the device. Otherwise claims the device, once its
     * heartbeat has stood still for long enough.
     *
     * @return whether the values were written
     */
    boolean write(Link link, Map<String, Double> values, long nanos) throws IOException {
        if (isClaiming) {
            return false;
        }
        if (owner != self) {
            if (readNanos - quietFromNanos >= STILL_POLLS * pollNanos) {
                isClaiming = true;
                claimedNanos = nanos;
                link.write(Map.of(Tag.OWNER, self));
                claimedNanos = System.nanoTime();
            }
            return false;
        }
        beat = beat % Short.MAX_VALUE + 1;
        Map<String, Double> all = new HashMap<>(values);
        all.put(Tag.HEARTBEAT, (double) beat);
        isBeating = true;
        link.write(all);
        return true;
    }

    /** Hands the device to its local control at once. A bridge that was not steering it writes nothing. */
    void letGo(Link link) throws IOException {
        if (isBeating) {
            link.write(Map.of(Tag.HEARTBEAT, 0.0));
            isBeating = false;
        }
    }

    /** Forgets who owns the device, because another bridge may claim it while this one cannot reach it. */
    void lose() {
        owner = Double.NaN;
        hasSeenOther = false;
    }

    private static double good(Map<String, Sample> samples, String tag) throws IOException {
        Sample sample = requireNonNull(samples.get(tag));
        if (!sample.isGood()) {
            throw new IOException("tag " + tag + " " + sample.fault());
        }
        return sample.value();
    }
}
