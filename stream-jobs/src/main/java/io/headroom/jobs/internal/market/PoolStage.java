package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Topic;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * A stage that is keyed by pool. It routes an asset's records to the asset's pool, and market-wide ones to every pool.
 */
public abstract class PoolStage implements Stage {
    /**
     * Orders imbalance prices by precedence: a settled price beats any estimate, and otherwise the later price wins.
     */
    public static final Comparator<ImbalancePrice> BY_PRECEDENCE =
            Comparator.comparing(ImbalancePrice::getStanding).thenComparing(ImbalancePrice::getKnownAt);

    private static final long serialVersionUID = 1L;

    protected final FleetIndex fleet;
    protected final MarketPolicy policy;
    private final Phase phase;

    protected PoolStage(FleetIndex fleet, MarketPolicy policy, Phase phase) {
        this.fleet = fleet;
        this.policy = policy;
        this.phase = phase;
    }

    @Override
    public final List<String> keysOf(SpecificRecord record) {
        Topic topic = Topic.of(record);
        return switch (topic) {
            case PRICES, FORECASTS, IMBALANCE -> fleet.poolIds();
            // An asset's last plans and commands arrive after it has left the fleet, and are then ignored.
            case PLANS, COMMANDS ->
                fleet.hasAsset(topic.keyOf(record))
                        ? List.of(fleet.asset(topic.keyOf(record)).poolId())
                        : List.of();
            // A control goes to every pool, so that it still holds if its asset moves to another pool. The look-up
            // refuses an unknown asset.
            case CONTROLS -> {
                fleet.asset(topic.keyOf(record));
                yield fleet.poolIds();
            }
            case TELEMETRY, METER_DATA ->
                List.of(fleet.asset(topic.keyOf(record)).poolId());
            default -> {
                List<String> keys = Stage.keyOfTopic(record, phase);
                keys.forEach(fleet::pool);
                yield keys;
            }
        };
    }
}
