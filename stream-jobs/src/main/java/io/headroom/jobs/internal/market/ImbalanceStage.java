package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.market.ImbalanceRule;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.MissingValues;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** The stage that estimates each quarter-hour's imbalance prices as the samples of the balance delta arrive. */
public final class ImbalanceStage implements Stage {
    private static final long serialVersionUID = 1L;

    private final boolean dualPricing;

    public ImbalanceStage(MarketRules market) {
        dualPricing = market.balancing().dualPricing();
    }

    @Override
    public String name() {
        return "imbalance";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.BALANCE_DELTA);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return List.of(MARKET_KEY);
    }

    @Override
    public Handler open(String key, KeyedState state) {
        StateTable<BalanceDelta> table = state.table(BalanceDelta.class);
        return (record, out) -> {
            var delta = (BalanceDelta) record;
            long quarter = Quarters.of(delta.getTime());
            table.removeBefore(quarter - Quarters.PER_HOUR);
            if (table.putIfNewer(
                    StateTable.id(quarter) + "/" + delta.getTime().toEpochMilli(),
                    delta,
                    Comparator.comparing(BalanceDelta::getKnownAt))) {
                out.accept(estimate(Quarters.start(quarter), table.between(quarter, quarter + 1)));
            }
        };
    }

    private ImbalancePrice estimate(Instant start, List<BalanceDelta> deltas) {
        List<ImbalanceRule.Sample> samples = deltas.stream()
                .map(delta -> new ImbalanceRule.Sample(
                        delta.getUpMw(),
                        delta.getDownMw(),
                        MissingValues.orNaN(delta.getUpEurMwh()),
                        MissingValues.orNaN(delta.getDownEurMwh()),
                        delta.getMidEurMwh()))
                .toList();
        ImbalanceRule.Result result = ImbalanceRule.apply(samples, dualPricing);
        double lastS =
                Quarters.secondsBetween(start, deltas.get(deltas.size() - 1).getTime());
        double sampleS = deltas.size() > 1 ? lastS / (deltas.size() - 1) : 60;
        double dualChance = dualPricing
                ? ImbalanceRule.dualPricingChance(
                        result, samples.get(samples.size() - 1), Math.max(0, 1 - (lastS + sampleS) / Quarters.SECONDS))
                : 0;
        Instant knownAt = Collections.max(deltas, Comparator.comparing(BalanceDelta::getKnownAt))
                .getKnownAt();
        return new ImbalancePrice(
                start,
                knownAt,
                Standing.ESTIMATED,
                result.state(),
                result.shortageEurMwh(),
                result.surplusEurMwh(),
                MissingValues.orNull(result.upEurMwh()),
                MissingValues.orNull(result.downEurMwh()),
                result.midEurMwh(),
                dualChance);
    }
}
