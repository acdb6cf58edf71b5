package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.market.MarketRules;
import java.io.Serializable;
import java.util.List;

/** Everything that a fleet file states. The pool of every asset is among {@code pools}. */
public record Fleet(
        String name,
        MarketRules market,
        ForecastModels forecastModels,
        List<Pool> pools,
        List<Asset> assets,
        List<BasinNetwork> networks)
        implements Serializable {
    public Fleet {
        pools = List.copyOf(pools);
        assets = List.copyOf(assets);
        networks = List.copyOf(networks);
    }
}
