package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** The stage that forecasts prices, runoff and tides whenever their inputs change. */
public final class ForecastStage implements Stage {
    private static final long serialVersionUID = 1L;

    private final Roster roster;
    private final Policy policy;

    public ForecastStage(Roster roster, Policy policy) {
        this.roster = roster;
        this.policy = policy;
    }

    @Override
    public String name() {
        return "forecaster";
    }

    @Override
    public Set<Topic> inputs() {
        return EnumSet.of(Topic.PRICES, Topic.OBSERVATIONS, Topic.FORECASTS, Topic.IMBALANCE, Topic.CLOCK);
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        boolean isOwn = (record instanceof Forecast forecast && forecast.getSource() == ForecastSource.MODEL)
                || (record instanceof ImbalancePrice price && price.getStanding() == Standing.ESTIMATED);
        return isOwn || (record instanceof Tick tick && tick.getPhase() != Phase.FORECAST)
                ? List.of()
                : List.of(MARKET_KEY);
    }

    @Override
    public Handler open(String key, Memory memory) {
        return new Forecaster(roster, policy, memory);
    }
}
