package io.headroom.worker.internal.planning.basin.network;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import java.util.List;

/** A network over one horizon: the problem and the starting state of each basin, in the network's order. */
public record NetworkProblem(
        BasinNetwork network, List<BasinProblem> problems, List<BasinState> starts, List<double[]> sluiceSetUpsM) {
    int basinCount() {
        return problems.size();
    }

    int steps() {
        return problems.get(0).steps();
    }

    Basin basin(int member) {
        return problems.get(member).basin();
    }

    /**
     * Returns a basin's boundary conditions. If it discharges into another basin, that basin's level is its outer
     * level.
     */
    BoundaryConditions conditions(int member, int step, double[] levelsM) {
        BoundaryConditions own = problems.get(member).conditions().get(step);
        int receiver = network.receiverIndexOf(member);
        return receiver == BasinNetwork.OUTSIDE
                ? own
                : new BoundaryConditions(own.inflowM3s(), levelsM[receiver], own.windSetUpM());
    }

    double sluiceCapacityM3s(int sluice, int step, double[] levelsM) {
        Sluice gate = network.sluices().get(sluice);
        return gate.capacityM3s(
                levelsM[network.indexOf(gate.from())],
                levelsM[network.indexOf(gate.to())],
                sluiceSetUpsM.get(sluice)[step]);
    }
}
