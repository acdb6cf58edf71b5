package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.plant.Actuator;
import io.headroom.plant.ControlAction;
import io.headroom.plant.FallbackControl;
import java.util.Optional;

/** Start and stop levels for a bridge, which knows neither the inflow nor the wind and may not know the outer level. */
record BasinFallback(Basin basin) implements FallbackControl {
    @Override
    public boolean isActive(FieldState field, boolean wasActive) {
        return StartStopControl.shouldPump(basin, field.measured()[0], wasActive);
    }

    @Override
    public ControlAction action(FieldState field, boolean isActive) {
        return new ControlAction(
                StartStopControl.modes(
                        basin, field.limitKw(), isActive, headM(field), field.actuators(), field.isUsable()),
                StartStopControl.gateM3s(basin, field.measured()[0], 0));
    }

    @Override
    public Optional<Thresholds> thresholds() {
        return Optional.of(new Thresholds(
                basin.startStopLevels().startM(), basin.startStopLevels().stopM()));
    }

    private double headM(FieldState field) {
        double outerLevelM = field.conditions()[OuterLevel.indexIn(basin)];
        if (!Double.isNaN(outerLevelM)) {
            return basin.headM(field.measured()[0], new BoundaryConditions(0, outerLevelM, 0));
        }
        // An unknown head is no reason to stop pumping, so assume a head that every pump can lift.
        double lowestM =
                basin.pumps().stream().mapToDouble(Actuator::minHeadM).max().orElse(0);
        double highestM =
                basin.pumps().stream().mapToDouble(Actuator::maxHeadM).min().orElse(0);
        return (lowestM + highestM) / 2;
    }
}
