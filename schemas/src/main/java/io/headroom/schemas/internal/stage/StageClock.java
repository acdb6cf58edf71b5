package io.headroom.schemas.internal.stage;

import io.headroom.schemas.Tick;
import java.time.Duration;
import java.time.Instant;

/** The time of a stage's latest tick. A live clock may be set back; a replayed one never is. */
public record StageClock(Memory memory) {
    /** A smaller step back is waited out. */
    public static final Duration LEAST_STEP_BACK = Duration.ofSeconds(5);

    /** What a tick has done to the time. */
    public enum Move {
        NONE,
        ON,
        BACK
    }

    /** The epoch before the first tick. */
    public Instant now() {
        return Instant.ofEpochMilli(memory.mark("clock", 0));
    }

    public Move take(Tick tick) {
        boolean isLive = !tick.getReplayed();

        Instant before = now();
        boolean isBack = tick.getTime().isBefore(before);
        if (isBack && !(isLive && tick.getTime().plus(LEAST_STEP_BACK).isBefore(before))) {
            return Move.NONE;
        }
        memory.setMark("clock", tick.getTime().toEpochMilli());

        return isBack ? Move.BACK : Move.ON;
    }
}
