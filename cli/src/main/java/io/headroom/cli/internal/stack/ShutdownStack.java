package io.headroom.cli.internal.stack;

import java.util.ArrayDeque;
import java.util.Deque;

/** Remembers how to stop each part that has been started, and stops the parts in reverse order. */
public final class ShutdownStack implements AutoCloseable {
    private final Deque<Runnable> stops = new ArrayDeque<>();

    /** Adds the action that stops the part that was started last. */
    public void push(Runnable stop) {
        stops.push(stop);
    }

    /** Stops every part, even if some fail. It then throws the first failure, with any others as suppressed ones. */
    @Override
    public void close() {
        RuntimeException first = null;
        while (!stops.isEmpty()) {
            try {
                stops.pop().run();
            } catch (RuntimeException failure) {
                if (first == null) {
                    first = failure;
                } else {
                    first.addSuppressed(failure);
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
