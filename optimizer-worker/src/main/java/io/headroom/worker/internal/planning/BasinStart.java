package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.internal.records.Alarms;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.ForwardPass;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;

/** Works out where a basin stands now, and rolls its course from there. */
record BasinStart(Asset asset, CachedValueFunction.OfBasin solved, KeyedState state) {
    BasinCourse course(
            Trigger trigger,
            AssetState state,
            Reach reach,
            List<Sluice> sluices,
            IntToDoubleFunction extraInflowM3s,
            Consumer<SpecificRecord> out) {
        Instant now = trigger.getTime();
        BasinProblem basinProblem = solved.problem();
        Basin basin = basinProblem.basin();
        Lineup baseline = this.state.table(Lineup.class).get(asset.id());
        List<PumpStatus> pumps =
                trigger.getOffPlan() && baseline != null && ActuatorStatuses.matchPlant(basin, baseline.getPumps())
                        ? baseline.getPumps()
                        : state.getPumps();
        int running = basinProblem.stepOf(now);
        BoundaryConditions boundary = weatherNow(basinProblem.conditions().get(running), state, now, out);
        var start = new ForwardPass.Start(
                now,
                new BasinState(
                        levelNowM(basin, boundary, state, now),
                        ActuatorStatuses.states(basin, pumps, now),
                        state.getGateOpen()),
                step -> (step == running ? boundary : basinProblem.conditions().get(step))
                        .receiving(extraInflowM3s.applyAsDouble(step)));
        List<PlannedStep> plan = ForwardPass.plan(
                solved.value(),
                start,
                solved.outlookTariffs().tariffsWith(trigger.getNear()),
                reach.steps(),
                reach.withAlternatives());
        this.state
                .table(Lineup.class)
                .put(
                        asset.id(),
                        new Lineup(
                                now,
                                ActuatorStatuses.switched(
                                        basin, pumps, plan.get(0).basinStep().modes(), now)));
        return new BasinCourse(solved, plan, state, sluices, reach.sharesConnection());
    }

    /** A sea gauge that has failed could otherwise put every pump out of its head range, and shut the gate. */
    private BoundaryConditions weatherNow(
            BoundaryConditions expected, AssetState state, Instant now, Consumer<SpecificRecord> out) {
        Double outerM = Quarters.of(state.getTime()) == Quarters.of(now) ? state.getOuterLevelM() : null;
        boolean isFarOff =
                outerM != null && Math.abs(outerM - expected.outerLevelM()) > BoundaryConditions.OUTER_TOLERANCE_M;
        if (this.state.begins("outer level/" + asset.id(), isFarOff)) {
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
        return outerM == null || isFarOff
                ? expected
                : new BoundaryConditions(expected.inflowM3s(), outerM, expected.windSetUpM());
    }

    /** The reading, carried forward to now on the pumps that it found running. */
    private static double levelNowM(Basin basin, BoundaryConditions boundary, AssetState state, Instant now) {
        double ageS = Quarters.secondsBetween(state.getTime(), now);
        if (ageS <= 0 || state.getGateOpen()) {
            return state.getLevelM();
        }
        ControlInput input = ControlInput.of(
                basin.actuators(),
                new ControlAction(ActuatorStatuses.modeIndices(basin, state.getPumps()), 0),
                basin.headM(state.getLevelM(), boundary));
        return basin.levelAfterM(state.getLevelM(), boundary.inflowM3s() - input.pumpedM3s(), ageS);
    }
}
