package io.headroom.worker.internal.pool;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.time.Quarters;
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
public final class PumpStatuses {
    private PumpStatuses() {}

    public static List<PumpState> states(PlantModel model, List<PumpStatus> statuses, Instant now) {
        List<PumpState> states = new ArrayList<>(statuses.size());
        for (int i = 0; i < statuses.size(); i++) {
            PumpStatus status = statuses.get(i);
            double ageS = status.getSince() == null
                    ? Double.POSITIVE_INFINITY
                    : Math.max(0, Quarters.secondsBetween(status.getSince(), now));
            states.add(new PumpState(mode(model.pumps().get(i), status.getMode()), ageS));
        }
        return states;
    }

    /** Returns the statuses after the actuators have been switched to these modes. */
    public static List<PumpStatus> switched(PlantModel model, List<PumpStatus> before, int[] modes, Instant now) {
        List<PumpStatus> after = new ArrayList<>(modes.length);
        for (int i = 0; i < modes.length; i++) {
            PumpStatus status = before.get(i);
            boolean flips = status.getMode().equals(PumpMode.OFF) != (modes[i] == Pump.OFF);
            after.add(new PumpStatus(
                    status.getId(),
                    model.pumps().get(i).modeName(modes[i]),
                    flips ? now : status.getSince(),
                    status.getAvailable()));
        }
        return after;
    }

    public static int[] modes(PlantModel model, List<PumpStatus> statuses) {
        return IntStream.range(0, statuses.size())
                .map(i -> mode(model.pumps().get(i), statuses.get(i).getMode()))
                .toArray();
    }

    public static List<String> names(PlantModel model, int[] modes) {
        String[] names = new String[modes.length];
        Arrays.setAll(names, i -> model.pumps().get(i).modeName(modes[i]));
        return List.of(names);
    }

    public static int mode(Pump pump, String name) {
        return pump.modeIndex(name)
                .orElseThrow(() -> new BadInputException("pump %s has no mode '%s'".formatted(pump.id(), name)));
    }

    /** Returns whether the statuses have the actuators and modes that the fleet file now gives the plant. */
    public static boolean fit(PlantModel model, List<PumpStatus> statuses) {
        return model.hasPumps(statuses.stream().map(PumpStatus::getId).toList())
                && model.hasModes(statuses.stream().map(PumpStatus::getMode).toList());
    }
}
