package io.headroom.scada.internal.station;

/** Remembers whether a condition holds, so that its alarm is raised once and not on every poll. */
final class AlarmLatch {
    private boolean holds;

    /** Notes whether the condition holds now, and returns true if it has just begun to. */
    boolean updateAndDetectRise(boolean holdsNow) {
        boolean hasBegun = holdsNow && !holds;
        holds = holdsNow;
        return hasBegun;
    }
}
