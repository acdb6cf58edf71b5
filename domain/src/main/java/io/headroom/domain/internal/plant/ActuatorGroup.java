package io.headroom.domain.internal.plant;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Interchangeable actuators of one plant. Plans choose how many of them run in each mode, and this class decides which.
 *
 * @param members indexes into the plant's actuators
 */
public record ActuatorGroup(Actuator actuator, int[] members) {

    public static List<ActuatorGroup> of(List<Actuator> actuators) {
        List<ActuatorGroup> groups = new ArrayList<>();
        for (Actuator actuator : actuators) {
            if (groups.stream().noneMatch(group -> group.actuator.isInterchangeableWith(actuator))) {
                groups.add(new ActuatorGroup(
                        actuator,
                        IntStream.range(0, actuators.size())
                                .filter(i -> actuators.get(i).isInterchangeableWith(actuator))
                                .toArray()));
            }
        }
        return groups;
    }

    public int size() {
        return members.length;
    }

    /**
     * The members in the order in which they should run: those that must keep running first, and those that must keep
     * resting last. In between, the one that has rested longest starts first, and the one that has run longest stops
     * first.
     */
    public int[] queue(List<ActuatorState> states) {
        int[] queue = members.clone();
        for (int i = 1; i < queue.length; i++) {
            for (int j = i; j > 0 && runsBefore(states.get(queue[j]), states.get(queue[j - 1])); j--) {
                int earlier = queue[j - 1];
                queue[j - 1] = queue[j];
                queue[j] = earlier;
            }
        }
        return queue;
    }

    /**
     * Whether the first {@code count} members of the queue may run, and the others stand still, within their run times.
     */
    public boolean allows(int[] queue, int count, List<ActuatorState> states) {
        for (int position = 0; position < queue.length; position++) {
            ActuatorState state = states.get(queue[position]);
            if (state.isRunning() != (position < count) && state.isLocked(actuator.rules())) {
                return false;
            }
        }
        return count <= queue.length;
    }

    /**
     * Gives the modes to the head of the queue, and switches the rest off. A member keeps its present mode if it can.
     */
    public void assign(int[] queue, int[] runningModes, List<ActuatorState> states, int[] modeByActuator) {
        for (int member : members) {
            modeByActuator[member] = Actuator.OFF;
        }
        boolean[] given = new boolean[runningModes.length];
        for (boolean keepMode : new boolean[] {true, false}) {
            for (int position = 0; position < runningModes.length; position++) {
                int member = queue[position];
                for (int i = 0; i < runningModes.length && modeByActuator[member] == Actuator.OFF; i++) {
                    if (!given[i]
                            && (!keepMode
                                    || runningModes[i] == states.get(member).mode())) {
                        modeByActuator[member] = runningModes[i];
                        given[i] = true;
                    }
                }
            }
        }
    }

    private static boolean runsBefore(ActuatorState one, ActuatorState other) {
        if (one.isRunning() != other.isRunning()) {
            return one.isRunning();
        }
        return one.isRunning() ? one.ageS() < other.ageS() : one.ageS() > other.ageS();
    }
}
