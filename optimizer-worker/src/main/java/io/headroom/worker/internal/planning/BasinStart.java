package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.pool.PumpStatuses;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/** Works out where a basin stands now, and rolls its course from there. */
record BasinStart(Asset asset, Solved.OfBasin solved, Memory memory) {
    BasinCourse course(
            Trigger trigger,
            AssetState state,
            Reach reach,
            List<Sluice> sluices,
            IntToDoubleFunction extraInflowM3s,
            Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();
        Problem problem = solved.problem();
        Basin basin = problem.basin();
        Lineup baseline = memory.table(Lineup.class).get(asset.id());
        List<PumpStatus> pumps =
                trigger.getOffPlan() && baseline != null && PumpStatuses.fit(basin, baseline.getPumps())
                        ? baseline.getPumps()
                        : state.getPumps();
        int running = problem.stepOf(now);
        Weather weather = weatherNow(problem.weather().get(running), state, now, out);
        var start = new ForwardPass.Start(
                now,
                new BasinState(
                        levelNowM(basin, weather, state, now),
                        PumpStatuses.states(basin, pumps, now),
                        state.getGateOpen()),
                step -> (step == running ? weather : problem.weather().get(step))
                        .receiving(extraInflowM3s.applyAsDouble(step)));
        List<PlannedStep> plan = ForwardPass.plan(
                solved.value(),
                start,
                solved.pricing().tariffsWith(trigger.getNear()),
                reach.steps(),
                reach.withAlternatives());
        memory.table(Lineup.class)
                .put(
                        asset.id(),
                        new Lineup(
                                now,
                                PumpStatuses.switched(
                                        basin, pumps, plan.get(0).step().modes(), now)));
        return new BasinCourse(solved, plan, state, sluices, reach.sharesConnection());
    }

    /** A sea gauge that has failed could otherwise put every pump out of its head range, and shut the gate. */
    private Weather weatherNow(Weather expected, AssetState state, Instant now, Consumer<SpecificRecord> out) {
        Double outerM = Quarters.of(state.getTime()) == Quarters.of(now) ? state.getOuterLevelM() : null;
        boolean isFarOff = outerM != null && Math.abs(outerM - expected.outerLevelM()) > Weather.OUTER_PLAY_M;
        if (memory.begins("outer level/" + asset.id(), isFarOff)) {
            out.accept(Alarms.of(
                    AlarmKind.BAD_READING,
                    asset.id(),
                    now,
                    String.format(
                            Locale.ROOT,
                            "the outer level reads %.2f m; plans use the forecast of %.2f m",
                            outerM,
                            expected.outerLevelM())));
        }
        return outerM == null || isFarOff ? expected : new Weather(expected.inflowM3s(), outerM, expected.windSetUpM());
    }

    /** The reading, carried forward to now on the pumps that it found running. */
    private static double levelNowM(Basin basin, Weather weather, AssetState state, Instant now) {
        double ageS = Quarters.secondsBetween(state.getTime(), now);
        if (ageS <= 0 || state.getGateOpen()) {
            return state.getLevelM();
        }
        Drive drive = Drive.of(
                basin.pumps(),
                new Wish(PumpStatuses.modes(basin, state.getPumps()), 0),
                basin.headM(state.getLevelM(), weather));
        return basin.levelAfterM(state.getLevelM(), weather.inflowM3s() - drive.pumpedM3s(), ageS);
    }
}
