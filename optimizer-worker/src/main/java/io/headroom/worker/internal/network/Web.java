package io.headroom.worker.internal.network;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.worker.internal.planner.Problem;
import java.util.List;

/** A network over one horizon: the problem and the starting state of each basin, in the network's order. */
public record Web(Network network, List<Problem> problems, List<BasinState> starts, List<double[]> sluiceSetUpsM) {
    int size() {
        return problems.size();
    }

    int steps() {
        return problems.get(0).steps();
    }

    Basin basin(int place) {
        return problems.get(place).basin();
    }

    /**
     * Returns a basin's boundary conditions. If it discharges into another basin, that basin's level is its outer
     * level.
     */
    Weather weather(int place, int step, double[] levelsM) {
        Weather own = problems.get(place).weather().get(step);
        int receiver = network.receiverOf(place);
        return receiver == Network.OUTSIDE ? own : new Weather(own.inflowM3s(), levelsM[receiver], own.windSetUpM());
    }

    double sluiceCapacityM3s(int sluice, int step, double[] levelsM) {
        Sluice gate = network.sluices().get(sluice);
        return gate.capacityM3s(
                levelsM[network.placeOf(gate.from())],
                levelsM[network.placeOf(gate.to())],
                sluiceSetUpsM.get(sluice)[step]);
    }
}
