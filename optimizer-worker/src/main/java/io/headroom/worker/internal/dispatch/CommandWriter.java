package io.headroom.worker.internal.dispatch;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.plant.ActuatorGroup;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.Actuator;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.internal.state.Lineup;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/** Writes the commands of a pool's assets. It is their only writer, so each asset's sequence number only ever rises. */
final class CommandWriter {
    /** A command stays valid this long after its quarter-hour, in case the next command is late. */
    private static final Duration GRACE = Duration.ofMinutes(5);

    /** A plant needs this long before its readings show a command. */
    private static final Duration READ_BACK_DELAY = Duration.ofSeconds(10);

    /**
     * A repeated command skips this many sequence numbers, to outrank any commands that a killed dispatcher sent but
     * never stored.
     */
    private static final int MAX_UNSTORED_COMMANDS = 100;

    private final StateTable<Command> commands;
    private final StateTable<Lineup> lineups;
    private final Map<String, List<ActuatorGroup>> groups = new HashMap<>();

    /**
     * The assets whose command is repeated. The tick that fills this set also sends the commands, so it is not stored.
     */
    private final Set<String> toRepeat = new HashSet<>();

    CommandWriter(KeyedState state) {
        commands = state.table(Command.class);
        lineups = state.table(Lineup.class);
    }

    /**
     * Prepares an asset for one dispatch, from its ladder and its last command.
     *
     * @param owesUpward whether the pool has an upward bid within the asset's minimum run time
     */
    DispatchedAsset prepare(Asset asset, Ladder ladder, LadderStep step, boolean owesUpward, Instant now) {
        Command last = commands.get(asset.id());
        // An actuator that aFRR has stopped would be locked on by its minimum run time if it started now. So it waits
        // for as long as the ladder allows.
        boolean waits = owesUpward
                && last != null
                && !last.getOnPlan()
                && step.getRungs().stream()
                        .anyMatch(rung -> rung.getHoldS() > 0
                                && rung.getShiftKw() > Math.max(0, 0.9 * (step.getSteadyKw() - last.getPowerKw())));
        return new DispatchedAsset(
                asset,
                groups.computeIfAbsent(
                        asset.id(), id -> ActuatorGroup.of(asset.model().actuators())),
                ladder,
                step,
                currentActuators(asset, ladder),
                last == null ? 0 : last.getPowerKw(),
                !waits,
                now);
    }

    /**
     * Sends the member's chosen option as a command, unless the plant already has it for the rest of this quarter-hour.
     */
    void sendIfChanged(DispatchedAsset member, double setpointKw, Instant now, Consumer<SpecificRecord> out) {
        Asset asset = member.asset;
        Map<String, String> modesById = new LinkedHashMap<>();
        for (int i = 0; i < member.actuators.size(); i++) {
            Actuator actuator = asset.model().actuators().get(i);
            modesById.put(actuator.id(), actuator.modeName(member.chosen.modes()[i]));
        }
        double afrrKw = shareKw(member, setpointKw);
        Instant expiresAt = Quarters.start(Quarters.of(now) + 1).plus(GRACE);
        Command last = commands.get(asset.id());
        boolean isNew = last == null || last.getRelease() || !last.getPumps().equals(modesById);
        boolean isRepeat = toRepeat.remove(asset.id());
        if (!isRepeat
                && !isNew
                && last != null
                && last.getExpiresAt().equals(expiresAt)
                && last.getGateM3s() == member.step.getGateM3s()
                && last.getSluicesM3s().equals(member.step.getSluicesM3s())
                && last.getAfrrKw() == afrrKw
                && (member.directive == null || last.getReason().equals(reason(member, afrrKw)))
                && last.getOnPlan() == member.isOnPlan()) {
            return;
        }
        if (isNew || !member.isAt(member.chosen)) {
            lineups.put(
                    asset.id(),
                    new Lineup(
                            now,
                            ActuatorStatuses.switched(asset.model(), member.actuators, member.chosen.modes(), now)));
        }
        // Counting from the clock keeps the sequence rising even if this stage's state is lost.
        long sequence = Math.max(
                now.toEpochMilli(), last == null ? 0 : last.getSequence() + (isRepeat ? MAX_UNSTORED_COMMANDS : 1));
        var command = new Command(
                asset.id() + ":" + sequence,
                asset.id(),
                sequence,
                now,
                expiresAt,
                reason(member, afrrKw),
                modesById,
                member.step.getGateM3s(),
                Math.max(0, member.step.getSteadyKw() - member.chosen.shiftKw()),
                afrrKw,
                member.isOnPlan(),
                false,
                member.step.getSluicesM3s());
        commands.put(asset.id(), command);
        out.accept(command);
    }

    /**
     * Hands an asset back to local control, if it has a command that is still valid. Otherwise that command might keep
     * its actuators off until it expires.
     */
    void release(String assetId, Instant now, Consumer<SpecificRecord> out) {
        Command last = commands.get(assetId);
        if (last != null
                && (toRepeat.remove(assetId) || !last.getRelease())
                && last.getExpiresAt().isAfter(now)) {
            long sequence = Math.max(now.toEpochMilli(), last.getSequence() + 1);
            var release = new Command(
                    assetId + ":" + sequence,
                    assetId,
                    sequence,
                    now,
                    last.getExpiresAt(),
                    "back to local control",
                    last.getPumps(),
                    last.getGateM3s(),
                    last.getPowerKw(),
                    0.0,
                    true,
                    true,
                    Map.of());
            commands.put(assetId, release);
            out.accept(release);
        }
    }

    void releaseAllBut(Predicate<String> staying, Instant now, Consumer<SpecificRecord> out) {
        commands.values().stream()
                .map(Command::getAssetId)
                .filter(staying.negate())
                .forEach(id -> release(id, now, out));
    }

    /** Makes the next command of each asset go out even if nothing has changed. */
    void repeatAll() {
        commands.values().forEach(command -> toRepeat.add(command.getAssetId()));
    }

    void forgetSwitchesAfter(Instant now) {
        for (Command command : commands.values()) {
            Lineup lineup = lineups.get(command.getAssetId());
            if (lineup != null && lineup.getChangedAt().isAfter(now)) {
                lineups.remove(command.getAssetId());
            }
        }
    }

    static double shareKw(DispatchedAsset member, double setpointKw) {
        return setpointKw == 0 ? 0 : member.chosen.shiftKw() - member.curtailedKw;
    }

    /**
     * Returns the actuators as the ladder's reading shows them, or as commanded if that reading is too early to show
     * it.
     */
    private List<PumpStatus> currentActuators(Asset asset, Ladder ladder) {
        Lineup commanded = lineups.get(asset.id());
        return commanded == null
                        || ladder.getReadAt().isAfter(commanded.getChangedAt().plus(READ_BACK_DELAY))
                        || !ActuatorStatuses.matchPlant(asset.model(), commanded.getPumps())
                ? ladder.getPumps()
                : commanded.getPumps();
    }

    private static String reason(DispatchedAsset member, double afrrKw) {
        if (member.curtailedKw > 0) {
            return "the shared grid connection is full";
        }
        if (member.isHeld() && member.chosen.equals(member.base)) {
            return "held by a run or rest time, or for a bid that is still to come";
        }
        if (member.directive != null) {
            return member.directive;
        }
        if (afrrKw != 0) {
            return afrrKw > 0 ? "aFRR upward" : "aFRR downward";
        }
        return member.step.getLimit() == BindingLimit.NONE
                ? "plan"
                : "plan, bound by "
                        + member.step.getLimit().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
