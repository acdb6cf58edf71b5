package io.headroom.engine.internal.stage;

import io.headroom.schemas.internal.state.Mark;

/**
 * A yes or no in a key's state. It is stored as a {@link Mark} while it is set, and takes no room while it is cleared.
 */
public final class StateFlag {
    private final StateTable<Mark> marks;
    private final String name;

    StateFlag(StateTable<Mark> marks, String name) {
        this.marks = marks;
        this.name = name;
    }

    public boolean isSet() {
        return marks.get(name) != null;
    }

    public void set() {
        if (!isSet()) {
            marks.put(name, new Mark(1L));
        }
    }

    public void clear() {
        marks.remove(name);
    }

    /** Clears the flag, and returns whether it was set. */
    public boolean getAndClear() {
        boolean wasSet = isSet();
        clear();
        return wasSet;
    }

    /**
     * Makes the flag follow a condition, and returns true only on the rising edge: when the condition holds and the
     * flag was clear. This keeps a lasting fault to one alarm.
     */
    public boolean updateAndDetectRise(boolean holds) {
        boolean rises = holds && !isSet();
        if (holds) {
            set();
        } else {
            clear();
        }
        return rises;
    }
}
