package io.headroom.worker.internal.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.worker.internal.pool.PowerShift;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SetpointSplitTest {
    private static final Duration AMPLE = Duration.ofMinutes(1);

    @Test
    void theSolverFindsTheFitThatTheMeritOrderMisses() {
        List<List<PowerShift>> moves = List.of(pump(600, 10), pump(700, 11), pump(400, 12));
        assertThat(SetpointSplit.solve(moves, 1_000, AMPLE)).containsExactly(1, 0, 1);
    }

    @Test
    void withNoTimeTheMeritOrderStands() {
        List<List<PowerShift>> moves = List.of(pump(600, 10), pump(700, 11), pump(400, 12));
        assertThat(SetpointSplit.solve(moves, 1_000, Duration.ZERO)).containsExactly(1, 1, 0);
    }

    @Test
    void aTargetOutOfReachTakesEverything() {
        assertThat(SetpointSplit.solve(List.of(pump(100, 10), pump(200, 900)), 1_000, AMPLE))
                .containsExactly(1, 1);
    }

    @Test
    void beingPaidIsNoReasonToOvershoot() {
        assertThat(SetpointSplit.solve(List.of(pump(500, -900), pump(500, -800), pump(500, -700)), 1_000, AMPLE))
                .containsExactly(1, 1, 0);
    }

    @Property(seed = "1", tries = 60)
    void aPoolMeetsItsTargetFromItsCheapEnd(@ForAll long seed) {
        var random = new Random(seed);
        List<List<PowerShift>> moves = Stream.generate(
                        () -> pump(3 + 40 * random.nextDouble(), 100 * random.nextDouble()))
                .limit(150)
                .toList();
        int[] picks = SetpointSplit.solve(moves, 1_000, AMPLE);
        List<PowerShift> taken = IntStream.range(0, picks.length)
                .mapToObj(i -> moves.get(i).get(picks[i]))
                .toList();
        assertThat(taken.stream().mapToDouble(PowerShift::kw).sum()).isBetween(998.0, 1_025.0);
        // Less than a third of the pool is needed, so nothing should be taken from its most expensive third.
        assertThat(taken)
                .allSatisfy(
                        powerShift -> assertThat(powerShift.eurPerH()).isLessThanOrEqualTo(powerShift.kw() * 0.067));
        assertThat(SetpointSplit.solve(moves, 1_000, AMPLE)).containsExactly(picks);
    }

    private static List<PowerShift> pump(double kw, double eurMwh) {
        return List.of(PowerShift.NONE, PowerShift.of(kw, eurMwh, 1));
    }
}
