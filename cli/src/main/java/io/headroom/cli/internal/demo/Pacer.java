package io.headroom.cli.internal.demo;

import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.schemas.Activation;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Holds a replay back to a multiple of real time. */
public final class Pacer {
    private static final double USUAL_SPEED = 60;
    private static final int MOST_SKIPPED_MINUTES = 120;
    private static final Duration CATCH_UP = Duration.ofSeconds(2);

    private final StopSignal stop;
    private final double speed;
    private boolean isPacing;
    private int minutes;
    private long dueNanos;

    public Pacer(double speed, boolean skipsToActivation, StopSignal stop) {
        this.stop = stop;
        this.speed = speed;
        isPacing = !skipsToActivation;
    }

    /** The real time without a tick that shows that the replay has stalled. */
    public Duration longestSilence() {
        return DeskSettings.USUALLY_STALE_AFTER.plusSeconds((long) (60 / speed));
    }

    /** Waits until the next minute is due. */
    public void after(List<SpecificRecord> records) {
        // The first bid is three quarter-hours away, which nobody should have to sit through.
        isPacing |= minutes >= MOST_SKIPPED_MINUTES || records.stream().anyMatch(Activation.class::isInstance);
        // A slow minute is caught up on, but a long stall is not.
        long fromNanos = minutes++ == 0 || !isPacing
                ? System.nanoTime()
                : Math.max(dueNanos, System.nanoTime() - CATCH_UP.toNanos());
        dueNanos = fromNanos + (isPacing ? (long) (60e9 / speed) : 0);
        stop.sleep(dueNanos - System.nanoTime());
    }

    /** Reads a number or "max"; null gives the usual speed. */
    public static double speed(@Nullable String speed) {
        if (speed == null) {
            return USUAL_SPEED;
        }
        if (speed.equals("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!speed.matches("\\d+(\\.\\d+)?") || Double.parseDouble(speed) < 0.01) {
            throw new BadInputException("--speed: '" + speed + "' is neither max nor a number above zero");
        }
        return Double.parseDouble(speed);
    }
}
