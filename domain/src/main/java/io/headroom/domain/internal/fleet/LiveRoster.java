package io.headroom.domain.internal.fleet;

import java.io.Serializable;
import java.util.function.Supplier;

/** Gives the current fleet. It returns the same object until the fleet changes, and never blocks. */
public interface LiveRoster extends Supplier<Roster>, Serializable {
    static LiveRoster fixed(Roster roster) {
        return () -> roster;
    }
}
