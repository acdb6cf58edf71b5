package io.headroom.jobs.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.market.Levies;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateFlag;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.state.Membership;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Records when each asset joined and left the pool, and so which assets a quarter-hour is settled for. An asset that
 * has left is still settled for the time that it was a member, and for what was traded on its behalf.
 */
final class MembershipHistory {
    /**
     * @param isMetered false if the asset was not in the pool at the quarter-hour's end; whatever was bought for it is
     *     then a surplus
     */
    record SettledAsset(String id, String brp, Levies levies, boolean isMetered) {}

    private final FleetIndex fleet;
    private final String poolId;
    private final StateTable<Membership> memberships;

    /** Set by the first update. The assets that are in the pool then count as having always been members. */
    private final StateFlag hasBeenUpdated;

    /** The edition of the fleet at the last update. */
    private final StateValue<Long> fleetEdition;

    MembershipHistory(FleetIndex fleet, String poolId, KeyedState state) {
        this.fleet = fleet;
        this.poolId = poolId;
        hasBeenUpdated = state.flag("has parties");
        fleetEdition = state.number("edition", 0);
        memberships = state.table(Membership.class);
    }

    /** Records the assets that have joined or left since the last call, as of the running quarter-hour. */
    void update(long quarter) {
        boolean isFirst = hasBeenUpdated.updateAndDetectRise(true);
        if (!fleetEdition.setIfChanged(fleet.edition()) && !isFirst) {
            return;
        }
        for (Membership held : memberships.values()) {
            if (held.getLastQuarter() == null && !fleet.isMember(poolId, held.getAssetId())) {
                memberships.put(
                        held.getAssetId(),
                        Membership.newBuilder(held).setLastQuarter(quarter - 1).build());
            }
        }
        for (Asset asset : fleet.membersOf(poolId)) {
            Membership held = memberships.get(asset.id());
            Levies levies = asset.planning().levies();
            memberships.put(
                    asset.id(),
                    new Membership(
                            asset.id(),
                            isFirst ? Long.MIN_VALUE : held == null ? quarter : held.getFromQuarter(),
                            null,
                            asset.connection().brp(),
                            levies.vat(),
                            levies.tiers().stream().map(Levies.Tier::fromWh).toList(),
                            levies.tiers().stream().map(Levies.Tier::eurMwh).toList(),
                            levies.countsByMonth(),
                            levies.zone().getId()));
        }
    }

    /** Returns the members in the fleet file's order, and then the assets that have left. */
    List<SettledAsset> assetsToSettle(long quarter, @Nullable Position position) {
        List<SettledAsset> assets = new ArrayList<>();
        for (Asset asset : fleet.membersOf(poolId)) {
            assets.add(new SettledAsset(
                    asset.id(),
                    asset.connection().brp(),
                    asset.planning().levies(),
                    quarter >= requireNonNull(memberships.get(asset.id())).getFromQuarter()));
        }
        for (Membership former : memberships.values()) {
            Long last = former.getLastQuarter();
            if (last != null) {
                assets.add(new SettledAsset(
                        former.getAssetId(),
                        former.getBrp(),
                        levies(former),
                        quarter >= former.getFromQuarter() && quarter <= last));
            }
        }
        assets.removeIf(asset -> !asset.isMetered
                && (position == null
                        || position.getTrades().stream()
                                .noneMatch(trade -> trade.getBoughtWh().containsKey(asset.id))));
        return assets;
    }

    private static Levies levies(Membership membership) {
        return new Levies(
                membership.getVat(),
                IntStream.range(0, membership.getTiersFromWh().size())
                        .mapToObj(i -> new Levies.Tier(
                                membership.getTiersFromWh().get(i),
                                membership.getTiersEurMwh().get(i)))
                        .toList(),
                membership.getCountsByMonth(),
                ZoneId.of(membership.getZone()));
    }
}
