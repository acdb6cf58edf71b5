package io.headroom.domain.internal.basin.dp;

import io.headroom.plant.RunRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The states that the backward pass adds to the volume, to model run times and start costs. A run state is a line-up
 * (how many pumps of each group run) and one timer for the whole station.
 *
 * <p>After a start, no pump stops until the longest minimum run has passed. After a stop, no pump starts until the
 * longest minimum rest has passed. That is exact for one pump and conservative for several. The forward pass keeps each
 * pump's own timer.
 */
final class RunStates {
    /** A start that loses less than this share of its first step's output is treated as losing none. */
    private static final double NEGLIGIBLE_LOSS = 0.1;

    /**
     * A way to run the station for one step, and the run state that follows.
     *
     * @param combinations the pump combinations to choose from
     * @param outputByGroup the share of each group's full flow and power that is reached, below 1 while pumps start
     */
    record Move(int[] combinations, double[] outputByGroup, int nextState) {}

    /** A move that is allowed from a run state, and the cost of the starts or early stops that it needs. */
    record Transition(int move, double eur) {}

    final List<Move> moves = new ArrayList<>();
    final Transition[][] transitions;

    private final PumpCombinations pumps;
    private final int stepS;
    private final List<int[]> lineups;
    private final int runSteps;
    private final int restSteps;

    RunStates(BasinProblem problem, PumpCombinations pumps, BandPenalties penalties) {
        this.pumps = pumps;
        stepS = problem.stepS();
        List<RunRules> rules = Arrays.stream(pumps.groups)
                .map(group -> group.actuator().rules())
                .toList();
        runSteps = rules.stream()
                .mapToInt(rule -> stepsLeft(rule.minRunS() - stepS))
                .max()
                .orElse(0);
        restSteps = rules.stream()
                .mapToInt(rule -> stepsLeft(rule.minRestS() - stepS))
                .max()
                .orElse(0);
        if (runSteps + restSteps == 0
                && rules.stream().allMatch(rule -> rule.startCostEur() == 0 && startLoss(rule) == 0)) {
            lineups = List.of();
            moves.add(new Move(
                    IntStream.range(0, pumps.combinations.length).toArray(),
                    outputShares(new int[rules.size()], new int[rules.size()]),
                    0));
            transitions = new Transition[][] {{new Transition(0, 0)}};
            return;
        }
        lineups = PumpStaging.lineups(problem, pumps);
        List<int[]> combinationsByLineup = lineups.stream()
                .map(counts -> IntStream.range(0, pumps.combinations.length)
                        .filter(c -> Arrays.equals(pumps.runningCounts(c), counts))
                        .toArray())
                .toList();
        transitions = new Transition[lineups.size() * timerCount()][];
        for (int state = 0; state < transitions.length; state++) {
            List<Transition> allowed = new ArrayList<>();
            for (int to = 0; to < lineups.size(); to++) {
                transitionTo(state, to, combinationsByLineup.get(to), penalties).ifPresent(allowed::add);
            }
            transitions[state] = allowed.toArray(Transition[]::new);
        }
    }

    int count() {
        return transitions.length;
    }

    /** Returns the line-up with these counts, or failing that the first with the nearest number of running pumps. */
    int lineupOf(int[] counts) {
        int nearest = 0;
        int running = Arrays.stream(counts).sum();
        for (int lineup = 0; lineup < lineups.size(); lineup++) {
            if (Arrays.equals(lineups.get(lineup), counts)) {
                return lineup;
            }
            if (Math.abs(Arrays.stream(lineups.get(lineup)).sum() - running)
                    < Math.abs(Arrays.stream(lineups.get(nearest)).sum() - running)) {
                nearest = lineup;
            }
        }
        return nearest;
    }

    /** Returns the run state of a line-up whose pumps must still run, or must still rest, for the given time. */
    int runStateOf(int lineup, double runLeftS, double restLeftS) {
        int run = Math.min(runSteps, stepsLeft(runLeftS));
        return stateIndex(lineup, run > 0 ? run : -Math.min(restSteps, stepsLeft(restLeftS)));
    }

    private Optional<Transition> transitionTo(int state, int to, int[] combinations, BandPenalties penalties) {
        int[] before = lineups.get(state / timerCount());
        int[] after = lineups.get(to);
        int timer = state % timerCount() - restSteps;
        boolean starts = false;
        boolean stops = false;
        double eur = 0;
        for (int g = 0; g < after.length; g++) {
            starts |= after[g] > before[g];
            stops |= after[g] < before[g];
            eur += Math.max(0, after[g] - before[g])
                    * pumps.groups[g].actuator().rules().startCostEur();
        }
        if (starts && (timer < 0 || (stops && timer > 0))) {
            return Optional.empty();
        }
        int nextTimer = starts ? runSteps : stops ? -restSteps : timer - Integer.signum(timer);
        var move = new Move(
                combinations,
                outputShares(before, after),
                stateIndex(to, to == 0 ? Math.min(0, nextTimer) : nextTimer));
        return Optional.of(new Transition(indexOf(move), stops && timer > 0 ? penalties.earlyStopEur : eur));
    }

    private int indexOf(Move move) {
        for (int i = 0; i < moves.size(); i++) {
            if (moves.get(i).nextState == move.nextState
                    && Arrays.equals(moves.get(i).outputByGroup, move.outputByGroup)) {
                return i;
            }
        }
        moves.add(move);
        return moves.size() - 1;
    }

    private double[] outputShares(int[] before, int[] after) {
        double[] output = new double[after.length];
        Arrays.setAll(
                output,
                g -> after[g] > before[g]
                        ? 1 - startLoss(pumps.groups[g].actuator().rules()) * (after[g] - before[g]) / after[g]
                        : 1);
        return output;
    }

    private double startLoss(RunRules rules) {
        double loss = 1 - rules.meanOutput(0, stepS);
        return loss < NEGLIGIBLE_LOSS ? 0 : loss;
    }

    /** A positive timer counts the steps until a stop is allowed, and a negative one the steps until a start is. */
    private int stateIndex(int lineup, int timer) {
        return lineup * timerCount() + timer + restSteps;
    }

    private int timerCount() {
        return runSteps + restSteps + 1;
    }

    private int stepsLeft(double seconds) {
        return seconds <= 0 ? 0 : (int) Math.ceil(seconds / stepS - 1e-9);
    }
}
