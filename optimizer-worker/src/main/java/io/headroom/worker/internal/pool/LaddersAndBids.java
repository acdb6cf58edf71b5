package io.headroom.worker.internal.pool;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.plant.PlantModel;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.internal.records.AfrrOffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a pool's latest ladders and aFRR bid messages in a stage's state. */
public final class LaddersAndBids {
    private final FleetIndex fleet;
    private final String poolId;
    private final StateTable<Ladder> ladders;
    private final StateTable<BidMessage> messages;

    public LaddersAndBids(FleetIndex fleet, String poolId, KeyedState state) {
        this.fleet = fleet;
        this.poolId = poolId;
        ladders = state.table(Ladder.class);
        messages = state.table(BidMessage.class);
        // The edition of the fleet that the stored ladders were last checked against.
        StateValue<Long> checkedEdition = state.number("edition", 0);
        if (checkedEdition.setIfChanged(fleet.edition())) {
            ladders.values().stream()
                    .filter(ladder -> !matchesFleet(ladder))
                    .forEach(ladder -> ladders.remove(ladder.getAssetId()));
        }
    }

    /**
     * Stores the ladder if it is newer than the one held, and returns whether it did. A ladder that does not match the
     * fleet is stored without its steps.
     */
    public boolean update(Ladder ladder) {
        Ladder usable = matchesFleet(ladder)
                ? ladder
                : Ladder.newBuilder(ladder).setSteps(List.of()).build();
        return ladders.putIfNewer(
                fleet.asset(ladder.getAssetId()).id(), usable, Comparator.comparingLong(Ladder::getSequence));
    }

    public boolean update(BidMessage message) {
        messages.removeBefore(message.getDay().toEpochDay() - 2);
        return messages.putIfNewer(
                StateTable.id(message.getDay().toEpochDay()),
                message,
                Comparator.comparingInt(BidMessage::getRevision));
    }

    public List<Asset> members() {
        return fleet.membersOf(poolId);
    }

    public @Nullable Ladder ladder(Asset asset) {
        return ladders.get(asset.id());
    }

    /**
     * Returns the asset's ladder step for the quarter-hour. It is null if there is none, or if the asset is neither
     * under automatic control nor under a directive.
     */
    public @Nullable LadderStep step(Asset asset, long quarter) {
        Ladder ladder = ladders.get(asset.id());
        if (ladder == null
                || (ladder.getMode() != AssetMode.AUTO && ladder.getDirective() == null)
                || ladder.getSteps().isEmpty()) {
            return null;
        }
        long index = quarter - Quarters.of(ladder.getSteps().get(0).getStart());
        return index < 0 || index >= ladder.getSteps().size()
                ? null
                : ladder.getSteps().get((int) index);
    }

    /** Returns whether every member has a ladder that was made in this quarter-hour or later. */
    public boolean hasAllLaddersOf(long quarter) {
        return members().stream()
                .map(this::ladder)
                .allMatch(ladder -> ladder != null && Quarters.of(ladder.getTime()) >= quarter);
    }

    public @Nullable BidMessage messageFor(long quarter) {
        return messages.get(Quarters.dayOf(quarter, fleet.market().zone()).toEpochDay());
    }

    public List<AfrrOffer> offers(long quarter) {
        BidMessage message = messageFor(quarter);
        return message == null ? List.of() : AfrrOffer.inQuarter(message, Quarters.start(quarter));
    }

    /**
     * Returns the power that the plans leave free on each shared connection, by its id. It is negative for an overload.
     */
    public Map<String, Double> headroomKw(long quarter) {
        Map<String, Double> headroomKw = new HashMap<>();
        for (Asset asset : members()) {
            if (fleet.sharesConnection(asset)) {
                LadderStep step = step(asset, quarter);
                // A plant that is not under control may run at full power at any time.
                double usedKw = step == null ? asset.model().nominalPowerKw() : step.getSteadyKw();
                headroomKw.put(
                        asset.connection().id(),
                        headroomKw.getOrDefault(
                                        asset.connection().id(),
                                        asset.connection().limitKw())
                                - usedKw);
            }
        }
        return headroomKw;
    }

    /**
     * Returns whether the ladder's asset, actuators and modes exist, since the planner may have had another fleet file.
     */
    private boolean matchesFleet(Ladder ladder) {
        if (!fleet.isMember(poolId, ladder.getAssetId())) {
            return false;
        }
        PlantModel model = fleet.asset(ladder.getAssetId()).model();
        return ladder.getSteps().isEmpty()
                || (ActuatorStatuses.matchPlant(model, ladder.getPumps())
                        && ladder.getSteps().stream()
                                .allMatch(step -> model.hasModes(step.getModes())
                                        && step.getRungs().stream().allMatch(rung -> model.hasModes(rung.getModes()))));
    }
}
