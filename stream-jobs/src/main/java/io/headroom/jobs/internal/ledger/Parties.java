package io.headroom.jobs.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.market.Levies;
import io.headroom.schemas.Position;
import io.headroom.schemas.internal.stage.Memory;
import io.headroom.schemas.internal.stage.Table;
import io.headroom.schemas.internal.state.Membership;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whose lines a quarter-hour has. An asset that has left the pool keeps those that it had, and what was traded for it. */
final class Parties {
    /** @param isMetered false if it was not in the pool at the quarter-hour's end; what was bought for it is then a surplus */
    record Party(String id, String brp, Levies levies, boolean isMetered) {}

    private final Roster roster;
    private final String poolId;
    private final Memory memory;
    private final Table<Membership> memberships;

    Parties(Roster roster, String poolId, Memory memory) {
        this.roster = roster;
        this.poolId = poolId;
        this.memory = memory;
        memberships = memory.table(Membership.class);
    }

    /** Notes who has come or gone, in the quarter-hour that is running. */
    void update(long quarter) {
        boolean isFirst = memory.begins("has parties", true);
        if (!memory.changes("edition", roster.edition()) && !isFirst) {
            return;
        }
        for (Membership held : memberships.all()) {
            if (held.getLastQuarter() == null && !roster.isMember(poolId, held.getAssetId())) {
                memberships.put(
                        held.getAssetId(),
                        Membership.newBuilder(held).setLastQuarter(quarter - 1).build());
            }
        }
        for (Asset asset : roster.membersOf(poolId)) {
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

    /** The members in the fleet file's order, then those that have left. */
    List<Party> of(long quarter, @Nullable Position position) {
        List<Party> parties = new ArrayList<>();
        for (Asset asset : roster.membersOf(poolId)) {
            parties.add(new Party(
                    asset.id(),
                    asset.connection().brp(),
                    asset.planning().levies(),
                    quarter >= requireNonNull(memberships.get(asset.id())).getFromQuarter()));
        }
        for (Membership gone : memberships.all()) {
            Long last = gone.getLastQuarter();
            if (last != null) {
                parties.add(new Party(
                        gone.getAssetId(),
                        gone.getBrp(),
                        levies(gone),
                        quarter >= gone.getFromQuarter() && quarter <= last));
            }
        }
        parties.removeIf(party -> !party.isMetered
                && (position == null
                        || position.getTrades().stream()
                                .noneMatch(trade -> trade.getBoughtWh().containsKey(party.id))));
        return parties;
    }

    private static Levies levies(Membership terms) {
        return new Levies(
                terms.getVat(),
                IntStream.range(0, terms.getTiersFromWh().size())
                        .mapToObj(i -> new Levies.Tier(
                                terms.getTiersFromWh().get(i),
                                terms.getTiersEurMwh().get(i)))
                        .toList(),
                terms.getCountsByMonth(),
                ZoneId.of(terms.getZone()));
    }
}
