package io.headroom.domain.internal.fleet;

import java.io.Serializable;
import java.util.function.Supplier;

/** Gives the current fleet. It returns the same object until the fleet changes, and never blocks. */
public interface FleetSource extends Supplier<FleetIndex>, Serializable {
    static FleetSource fixed(FleetIndex fleet) {
        return () -> fleet;
    }
}
