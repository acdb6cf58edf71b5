package io.headroom.worker.internal.pool;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.PumpStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Converts between the actuator statuses of records, which name their modes, and the states of the physics, which
 * number them. All lists are in the plant's order.
 */
public final class ActuatorStatuses {
    private ActuatorStatuses() {}

    public static List<ActuatorState> states(PlantModel model, List<PumpStatus> statuses, Instant now) {
        List<ActuatorState> states = new ArrayList<>(statuses.size());
        for (int i = 0; i < statuses.size(); i++) {
            PumpStatus status = statuses.get(i);
            double ageS = status.getSince() == null
                    ? Double.POSITIVE_INFINITY
                    : Math.max(0, Quarters.secondsBetween(status.getSince(), now));
            states.add(new ActuatorState(modeIndex(model.actuators().get(i), status.getMode()), ageS));
        }
        return states;
    }

    /** Returns the statuses after the actuators have been switched to these modes. */
    public static List<PumpStatus> switched(PlantModel model, List<PumpStatus> before, int[] modes, Instant now) {
        List<PumpStatus> after = new ArrayList<>(modes.length);
        for (int i = 0; i < modes.length; i++) {
            PumpStatus status = before.get(i);
            boolean flips = status.getMode().equals(ActuatorMode.OFF) != (modes[i] == Actuator.OFF);
            after.add(new PumpStatus(
                    status.getId(),
                    model.actuators().get(i).modeName(modes[i]),
                    flips ? now : status.getSince(),
                    status.getAvailable()));
        }
        return after;
    }

    public static int[] modeIndices(PlantModel model, List<PumpStatus> statuses) {
        return IntStream.range(0, statuses.size())
                .map(i -> modeIndex(model.actuators().get(i), statuses.get(i).getMode()))
                .toArray();
    }

    public static List<String> modeNames(PlantModel model, int[] modes) {
        String[] names = new String[modes.length];
        Arrays.setAll(names, i -> model.actuators().get(i).modeName(modes[i]));
        return List.of(names);
    }

    public static int modeIndex(Actuator actuator, String name) {
        return actuator.modeIndex(name)
                .orElseThrow(
                        () -> new BadInputException("actuator '%s' has no mode '%s'".formatted(actuator.id(), name)));
    }

    /** Returns whether the statuses have the actuators and modes that the fleet file now gives the plant. */
    public static boolean matchPlant(PlantModel model, List<PumpStatus> statuses) {
        return model.hasActuators(statuses.stream().map(PumpStatus::getId).toList())
                && model.hasModes(statuses.stream().map(PumpStatus::getMode).toList());
    }
}
