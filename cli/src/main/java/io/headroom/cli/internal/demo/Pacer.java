package io.headroom.cli.internal.demo;

import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.domain.internal.BadInputException;
import io.headroom.schemas.Activation;
import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Slows a replay down to a multiple of real time. */
public final class Pacer {
    private static final double DEFAULT_SPEED = 60;
    private static final int MAX_SKIPPED_MINUTES = 120;
    private static final Duration MAX_CATCH_UP = Duration.ofSeconds(2);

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

    /** How much real time may pass without a tick before the desk should report that the replay has stalled. */
    public Duration staleAfter() {
        return DeskSettings.DEFAULT_STALE_AFTER.plusSeconds((long) (60 / speed));
    }

    /** Waits until the next simulated minute is due, given the records of the minute that has just been simulated. */
    public void awaitNextMinute(List<SpecificRecord> records) {
        // The first bid is in force only after three quarter-hours, so pacing may start at the first activation.
        isPacing |= minutes >= MAX_SKIPPED_MINUTES || records.stream().anyMatch(Activation.class::isInstance);
        // After a slow minute the replay runs faster to catch up, but it makes up for two seconds at most.
        long fromNanos = minutes++ == 0 || !isPacing
                ? System.nanoTime()
                : Math.max(dueNanos, System.nanoTime() - MAX_CATCH_UP.toNanos());
        dueNanos = fromNanos + (isPacing ? (long) (60e9 / speed) : 0);
        stop.sleep(dueNanos - System.nanoTime());
    }

    /** Parses the value of {@code --speed}: a number, {@code max}, or null for the default speed. */
    public static double parseSpeed(@Nullable String speed) {
        if (speed == null) {
            return DEFAULT_SPEED;
        }
        if (speed.equals("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!speed.matches("\\d+(\\.\\d+)?") || Double.parseDouble(speed) < 0.01) {
            throw new BadInputException("--speed: '" + speed + "' is neither max nor a number of at least 0.01");
        }
        return Double.parseDouble(speed);
    }
}
