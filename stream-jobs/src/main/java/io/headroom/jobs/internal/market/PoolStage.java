package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Stage;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** A stage that works for one pool to a key. It finds a record's pool, and gives market-wide records to every pool. */
public abstract class PoolStage implements Stage {
    /** A settled price beats any estimate; otherwise the later one wins. */
    public static final Comparator<ImbalancePrice> BY_AUTHORITY =
            Comparator.comparing(ImbalancePrice::getStanding).thenComparing(ImbalancePrice::getKnownAt);

    private static final long serialVersionUID = 1L;

    protected final Roster roster;
    protected final Policy policy;
    private final Phase phase;

    protected PoolStage(Roster roster, Policy policy, Phase phase) {
        this.roster = roster;
        this.policy = policy;
        this.phase = phase;
    }

    @Override
    public final List<String> keysOf(SpecificRecord record) {
        Topic topic = Topic.of(record);
        return switch (topic) {
            case PRICES, FORECASTS, IMBALANCE -> roster.poolIds();
            // The last of these for an asset come after it has left the fleet.
            case PLANS, COMMANDS ->
                roster.hasAsset(topic.keyOf(record))
                        ? List.of(roster.asset(topic.keyOf(record)).poolId())
                        : List.of();
            // An operator's word must hold in whichever pool the asset is moved to.
            case CONTROLS -> {
                roster.asset(topic.keyOf(record));
                yield roster.poolIds();
            }
            case TELEMETRY, METER_DATA ->
                List.of(roster.asset(topic.keyOf(record)).poolId());
            default -> {
                List<String> keys = Stage.ownKey(record, phase);
                keys.forEach(roster::pool);
                yield keys;
            }
        };
    }
}
