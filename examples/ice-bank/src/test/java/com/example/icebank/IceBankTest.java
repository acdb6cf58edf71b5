package com.example.icebank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.Horizon;
import io.headroom.plant.PlanStart;
import io.headroom.plant.SeriesSource;
import io.headroom.plant.StepTariff;
import io.headroom.plant.Trajectory;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IceBankTest {
    private static final Instant START = Instant.parse("2025-07-01T00:00:00Z");
    private static final IceBank BANK = new IceBank(400, 4000, 200, 3, SeriesSource.constant(150));

    @Test
    void theChillerRunsWhilePowerIsCheapAndTheStockStaysInItsBand() {
        List<Trajectory.Step> plan = plan(Set.of()).steps();

        assertThat(plan).allMatch(step -> BANK.band().breach(step.to()[0]) == 0);
        assertThat(plan.subList(0, 24)).anyMatch(step -> step.meanKw() == 200);
        assertThat(plan.subList(24, 96)).allMatch(step -> step.meanKw() == 0);
    }

    @Test
    void withoutItsChillerThePlanStatesHowMuchIceIsShort() {
        Trajectory plan = plan(Set.of("chiller"));

        assertThat(plan.steps()).allMatch(step -> step.meanKw() == 0);
        // A day of cooling takes 3,600 kWh, and the store starts 1,800 kWh above its reserve.
        assertThat(plan.shortfall().orElseThrow().amount()).isCloseTo(1_800, within(1e-6));
    }

    /** Plans a day whose first six hours are cheap, from a store that is half full. */
    private static Trajectory plan(Set<String> unavailable) {
        List<StepTariff> tariffs = IntStream.range(0, 96)
                .mapToObj(step -> StepTariff.flat(step < 24 ? 20 : 120))
                .toList();
        double[] conditions = {150};
        var horizon = new Horizon(
                START,
                Collections.nCopies(96, conditions),
                tariffs,
                new double[96],
                0,
                BANK.nominalFactors(),
                Double.POSITIVE_INFINITY,
                unavailable,
                Double.NaN,
                OptionalDouble.empty());
        var measurement = new PlanStart.Measurement(START, new double[] {2_200}, ControlAction.ofModes(Actuator.OFF));
        return BANK.solve(horizon)
                .rollOut(new PlanStart(
                        START, measurement, List.of(ActuatorState.RESTED), conditions, tariffs::get, 96, 0));
    }
}
