package io.headroom.jobs.internal.detect;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Rung;
import io.headroom.schemas.internal.records.MissingValues;
import io.headroom.schemas.internal.state.OwnPrice;
import io.headroom.schemas.internal.state.PlanTrack;
import io.headroom.schemas.internal.state.Reading;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what the planner and the dispatcher last sent for each asset, and compares the asset with it: the values that
 * its plan expects, the prices at which it would move, and its command.
 */
final class PlanTracker {
    /** Only a rung that responds within this time can still earn the running quarter-hour's imbalance price. */
    private static final double MAX_IMBALANCE_RESPONSE_S = 120;

    /** A plant gets at least this long before its measured power must show a command. */
    private static final double MIN_RESPONSE_S = 30;

    /** A plant follows its command if it takes at least this share of the commanded power, or of the aFRR cut. */
    private static final double FOLLOWING_SHARE = 0.5;
    /** The share by which a plant may take more power than its curves say. */
    private static final double CURVE_ERROR_SHARE = 0.1;

    private final StateTable<PlanTrack> tracks;
    private final StateTable<OwnPrice> ownPrices;
    private final StateTable<Command> commands;

    PlanTracker(KeyedState state) {
        tracks = state.table(PlanTrack.class);
        ownPrices = state.table(OwnPrice.class);
        commands = state.table(Command.class);
    }

    void update(Plan plan) {
        List<Double> values = Stream.concat(
                        Stream.of(plan.getStartLevelM()),
                        plan.getSteps().stream().map(PlanStep::getLevelM))
                .toList();
        tracks.putIfNewer(
                plan.getAssetId(),
                new PlanTrack(plan.getSequence(), plan.getTime(), values),
                Comparator.comparingLong(PlanTrack::getSequence));
    }

    void update(Ladder ladder) {
        Double upEurMwh = null;
        Double downEurMwh = null;
        for (Rung rung : ladder.getSteps().isEmpty()
                ? List.<Rung>of()
                : ladder.getSteps().get(0).getRungs()) {
            if (rung.getResponseS() <= MAX_IMBALANCE_RESPONSE_S && rung.getHoldS() > 0) {
                if (rung.getShiftKw() > 0) {
                    upEurMwh = upEurMwh == null ? rung.getPriceEurMwh() : Math.min(upEurMwh, rung.getPriceEurMwh());
                } else {
                    downEurMwh =
                            downEurMwh == null ? rung.getPriceEurMwh() : Math.max(downEurMwh, rung.getPriceEurMwh());
                }
            }
        }
        ownPrices.putIfNewer(
                ladder.getAssetId(),
                new OwnPrice(
                        ladder.getSequence(),
                        Quarters.of(ladder.getTime()),
                        upEurMwh,
                        downEurMwh,
                        !ladder.getSteps().isEmpty()),
                Comparator.comparingLong(OwnPrice::getSequence));
    }

    void update(Command command) {
        commands.putIfNewer(command.getAssetId(), command, Comparator.comparingLong(Command::getSequence));
    }

    /** Returns the asset's latest command, or null if that has expired or is a release. */
    @Nullable
    Command commandInForce(Asset asset, Instant time) {
        Command command = commands.get(asset.id());
        return command != null
                        && !command.getRelease()
                        && command.getExpiresAt().isAfter(time)
                ? command
                : null;
    }

    /** Returns whether the planner has answered the trigger of this sequence number with a ladder that has steps. */
    boolean hasLadderFor(Asset asset, long sequence) {
        OwnPrice own = ownPrices.get(asset.id());
        return own != null && own.getSequence() >= sequence && own.getHasSteps();
    }

    boolean paysToMove(Asset asset, long quarter, ExpectedImbalancePrices imbalance) {
        OwnPrice own = ownPrices.get(asset.id());
        return own != null && own.getQuarter() == quarter && imbalance.beats(own);
    }

    boolean isOffPlan(Asset asset, AssetState state) {
        PlanTrack track = tracks.get(asset.id());
        if (track == null || !state.getTime().isAfter(track.getTime())) {
            return false;
        }
        long quarter = Quarters.of(state.getTime());
        int step = (int) (quarter - Quarters.of(track.getTime()));
        if (step + 1 >= track.getLevelsM().size()) {
            return false;
        }
        Instant from = step == 0 ? track.getTime() : Quarters.start(quarter);
        double share = Quarters.secondsBetween(from, state.getTime())
                / Quarters.secondsBetween(from, Quarters.start(quarter + 1));
        double planned = (1 - share) * track.getLevelsM().get(step)
                + share * track.getLevelsM().get(step + 1);
        return Math.abs(state.getLevelM() - planned) > asset.planning().offPlanTolerance();
    }

    /**
     * Returns whether a plant with no known fault has had time to respond, and still takes far less power than
     * commanded or has not cut back for upward aFRR.
     */
    boolean lagsCommand(Asset asset, Reading reading, AssetState state) {
        Command command = commandInForce(asset, reading.getLatestAt());
        Double powerKw = reading.getPowerKw();
        if (command == null || powerKw == null) {
            return false;
        }
        double commandAgeS = Quarters.secondsBetween(command.getTime(), reading.getLatestAt());
        if (powerKw >= FOLLOWING_SHARE * command.getPowerKw()) {
            return command.getAfrrKw() > 0
                    && commandAgeS >= MIN_RESPONSE_S
                    && powerKw > (1 + CURVE_ERROR_SHARE) * command.getPowerKw() + FOLLOWING_SHARE * command.getAfrrKw();
        }
        double headM = OuterLevel.headM(asset.model(), state.getLevelM(), MissingValues.orNaN(state.getOuterLevelM()));
        for (int i = 0; i < asset.model().actuators().size(); i++) {
            Actuator actuator = asset.model().actuators().get(i);
            boolean nearHeadLimit = headM < actuator.minHeadM() + OuterLevel.HEAD_TOLERANCE_M
                    || headM > actuator.maxHeadM() - OuterLevel.HEAD_TOLERANCE_M;
            boolean excused = nearHeadLimit
                    || !state.getPumps().get(i).getAvailable()
                    || commandAgeS < Math.max(MIN_RESPONSE_S, actuator.rules().startS());
            if (excused && !ActuatorMode.OFF.equals(command.getPumps().get(actuator.id()))) {
                return false;
            }
        }
        return true;
    }
}
