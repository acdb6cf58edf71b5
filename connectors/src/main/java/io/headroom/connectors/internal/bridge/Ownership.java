package io.headroom.connectors.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.connectors.internal.link.Link;
import io.headroom.connectors.internal.link.Sample;
import io.headroom.connectors.internal.link.Tag;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Settles which bridge writes to a device, through the device itself, so that it works with Kafka down. A bridge that
 * finds the heartbeat still writes its number to the owner tag, and steers if that number is still there some polls later.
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

    void saw(Map<String, Sample> samples, long nanos) throws IOException {
        double nextOwner = good(samples, Tag.OWNER);
        double nextHeartbeat = good(samples, Tag.HEARTBEAT);
        if (Double.isNaN(owner)) {
            // Zero says that whoever was here has let go.
            quietFromNanos = nanos - (nextHeartbeat == 0 ? STILL_POLLS * pollNanos : 0);
        } else if (nextOwner != self && (nextOwner != owner || nextHeartbeat != heartbeat)) {
            wasLetGo = nextHeartbeat == 0 && nextOwner == owner;
            // A device that has restarted shows zeros, and nobody has to be waited for.
            hasSeenOther = nextHeartbeat != 0 || (nextOwner != owner && nextOwner != 0);
            quietFromNanos = nanos - (hasSeenOther ? 0 : STILL_POLLS * pollNanos);
        }
        owner = nextOwner;
        heartbeat = nextHeartbeat;
        readNanos = nanos;
        isClaiming &= nanos - claimedNanos < CLAIM_POLLS * pollNanos;
        isBeating &= owner == self;
    }

    /** Whether the last read is recent enough to write on. */
    boolean isFresh(long nanos) {
        return !Double.isNaN(owner) && nanos - readNanos < 3 * pollNanos / 2;
    }

    /** Whether it has watched long enough to tell if another bridge steers. */
    boolean isKnown() {
        return !Double.isNaN(owner)
                && (owner == self || hasSeenOther || readNanos - quietFromNanos >= STILL_POLLS * pollNanos);
    }

    /** Whether another bridge has handed the device to its own control, perhaps because an operator said so. */
    boolean wasLetGoByAnother() {
        return wasLetGo && owner != self;
    }

    boolean isOthers() {
        return hasSeenOther && owner != self && readNanos - quietFromNanos < STILL_POLLS * pollNanos;
    }

    /** Writes them with a heartbeat if the device is this bridge's, and says so. Otherwise it claims the device when it may. */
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

    /** Hands the device to its own control at once. A bridge that never steered it writes nothing. */
    void letGo(Link link) throws IOException {
        if (isBeating) {
            link.write(Map.of(Tag.HEARTBEAT, 0.0));
            isBeating = false;
        }
    }

    /** What happens while the device is out of sight is not known. */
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
