package io.headroom.plant;

import io.headroom.domain.internal.market.StepTariff;
import java.util.List;

/** The result of a backward pass. It holds for any state, until a forecast changes. */
public interface ValueFunction {
    /**
     * Where a plant stands, with so many seconds of a step left.
     *
     * @param lastGateM3s what the gate has been passing
     */
    record Now(int step, double seconds, double[] state, double lastGateM3s) {}

    /** The tariff may be newer than the horizon's own. */
    ControlAction best(Now at, StepTariff stepTariff);

    /** The ways to take power that may be offered to the markets, by rising power; none if it takes no power. */
    default List<ControlAction> options() {
        return List.of();
    }

    /** What the rest of the horizon costs from the end of a step. Only differences between the options count. */
    default double laterEur(int step, double[] state) {
        return 0;
    }
}
