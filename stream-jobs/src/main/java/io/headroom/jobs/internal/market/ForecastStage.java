package io.headroom.jobs.internal.market;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.stage.KeyedState;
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

    private final FleetIndex fleet;
    private final MarketPolicy policy;

    public ForecastStage(FleetIndex fleet, MarketPolicy policy) {
        this.fleet = fleet;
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
    public Handler open(String key, KeyedState state) {
        return new Forecaster(fleet, policy, state);
    }
}
