package io.headroom.engine.internal.stage;

import io.headroom.schemas.Tick;
import java.time.Duration;
import java.time.Instant;

/** The time of a stage's latest tick, kept in its state. A live clock may be set back, but a replayed one never is. */
public final class StageClock {
    /** A live tick that is earlier by less than this is ignored, and the stage waits for the clock to catch up. */
    public static final Duration MIN_STEP_BACK = Duration.ofSeconds(5);

    /** How a tick has changed the time. */
    public enum Change {
        NONE,
        FORWARD,
        BACK
    }

    private final StateValue<Instant> time;

    public StageClock(KeyedState state) {
        time = state.instant("clock", Instant.EPOCH);
    }

    /** The time of the latest tick, or the epoch before the first. */
    public Instant now() {
        return time.get();
    }

    /** Sets the time to that of the tick, unless the tick is only late. */
    public Change advance(Tick tick) {
        boolean isLive = !tick.getReplayed();
        Instant before = now();
        boolean isBack = tick.getTime().isBefore(before);
        if (isBack && !(isLive && tick.getTime().plus(MIN_STEP_BACK).isBefore(before))) {
            return Change.NONE;
        }
        time.set(tick.getTime());
        return isBack ? Change.BACK : Change.FORWARD;
    }
}
