package io.headroom.domain.internal.basin;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Like pumps of one station. Plans choose how many of them run in each mode; this decides which ones do.
 *
 * @param members indexes into the basin's pumps
 */
public record PumpGroup(Actuator actuator, int[] members) {

    public static List<PumpGroup> of(List<Actuator> pumps) {
        List<PumpGroup> groups = new ArrayList<>();
        for (Actuator actuator : pumps) {
            if (groups.stream().noneMatch(group -> group.actuator.isInterchangeableWith(actuator))) {
                groups.add(new PumpGroup(
                        actuator,
                        IntStream.range(0, pumps.size())
                                .filter(i -> pumps.get(i).isInterchangeableWith(actuator))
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
     * resting last. In between, the longest-rested pump starts first and the longest-running stops first.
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

    /** Whether the first {@code count} pumps of the queue may run, and the others stand, within their run times. */
    public boolean allows(int[] queue, int count, List<ActuatorState> states) {
        for (int place = 0; place < queue.length; place++) {
            ActuatorState state = states.get(queue[place]);
            if (state.isRunning() != (place < count) && state.isLocked(actuator.rules())) {
                return false;
            }
        }
        return count <= queue.length;
    }

    /** Gives the modes to the head of the queue, leaving a pump in its present mode where it can; the rest stand. */
    public void assign(int[] queue, int[] runningModes, List<ActuatorState> states, int[] modeByPump) {
        for (int member : members) {
            modeByPump[member] = Actuator.OFF;
        }
        boolean[] given = new boolean[runningModes.length];
        for (boolean keepMode : new boolean[] {true, false}) {
            for (int place = 0; place < runningModes.length; place++) {
                int member = queue[place];
                for (int i = 0; i < runningModes.length && modeByPump[member] == Actuator.OFF; i++) {
                    if (!given[i]
                            && (!keepMode
                                    || runningModes[i] == states.get(member).mode())) {
                        modeByPump[member] = runningModes[i];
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
