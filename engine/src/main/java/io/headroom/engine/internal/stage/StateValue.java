package io.headroom.engine.internal.stage;

import io.headroom.schemas.internal.state.Mark;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/** One typed value in a key's state, such as a clock or a count. It is stored as a {@link Mark} under its name. */
public final class StateValue<T> {
    private final StateTable<Mark> marks;
    private final String name;
    private final T initial;
    private final LongFunction<T> fromStored;
    private final ToLongFunction<T> toStored;

    StateValue(StateTable<Mark> marks, String name, T initial, LongFunction<T> fromStored, ToLongFunction<T> toStored) {
        this.marks = marks;
        this.name = name;
        this.initial = initial;
        this.fromStored = fromStored;
        this.toStored = toStored;
    }

    /** The value that was set last, or the initial one. */
    public T get() {
        Mark mark = marks.get(name);
        return mark == null ? initial : fromStored.apply(mark.getValue());
    }

    /** The value that was set last; empty if it has never been set. */
    public Optional<T> find() {
        return Optional.ofNullable(marks.get(name)).map(mark -> fromStored.apply(mark.getValue()));
    }

    public void set(T value) {
        marks.put(name, new Mark(toStored.applyAsLong(value)));
    }

    /**
     * Sets the value unless {@link #get} already gives it, which spares the host a write. Returns whether it changed.
     */
    public boolean setIfChanged(T value) {
        boolean differs = !get().equals(fromStored.apply(toStored.applyAsLong(value)));
        if (differs) {
            set(value);
        }
        return differs;
    }
}
