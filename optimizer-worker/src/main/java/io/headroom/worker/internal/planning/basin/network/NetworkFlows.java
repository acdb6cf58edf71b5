package io.headroom.worker.internal.planning.basin.network;

import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import java.util.Arrays;

/**
 * The levels and flows of a whole network, simulated on the exact physics.
 *
 * @param levelsM by step and basin: the level at the start of the step; one more row holds the levels at the end
 * @param dischargedM3s by step and basin
 * @param sluicedM3s by step and sluice
 */
public record NetworkFlows(double[][] levelsM, double[][] dischargedM3s, double[][] sluicedM3s) {
    /** Gives the flow that is requested of a sluice in a step. */
    interface SluicePolicy {
        double requestedM3s(int sluice, int step, double[] levelsM);
    }

    /**
     * Gives the flow through a basin's pumps and gate in a step. The inflow in the boundary conditions includes the
     * water from other basins.
     */
    interface DischargePolicy {
        double dischargeM3s(int place, int step, double levelM, BoundaryConditions boundary);
    }

    static NetworkFlows simulate(
            NetworkProblem networkProblem, SluicePolicy sluicePolicy, DischargePolicy dischargePolicy) {
        BasinNetwork basinNetwork = networkProblem.basinNetwork();
        var networkFlows = new NetworkFlows(
                new double[networkProblem.steps() + 1][networkProblem.basinCount()],
                new double[networkProblem.steps()][networkProblem.basinCount()],
                new double[networkProblem.steps()][basinNetwork.sluices().size()]);
        Arrays.setAll(
                networkFlows.levelsM[0],
                place -> networkProblem.starts().get(place).levelM());
        for (int step = 0; step < networkProblem.steps(); step++) {
            double[] levelsM = networkFlows.levelsM[step];
            for (int sluice = 0; sluice < basinNetwork.sluices().size(); sluice++) {
                networkFlows.sluicedM3s[step][sluice] = Sluice.limitToCapacity(
                        sluicePolicy.requestedM3s(sluice, step, levelsM),
                        networkProblem.sluiceCapacityM3s(sluice, step, levelsM));
            }
            double[] receivedM3s =
                    basinNetwork.receivedM3s(new double[networkProblem.basinCount()], networkFlows.sluicedM3s[step]);
            for (int place = 0; place < networkProblem.basinCount(); place++) {
                BoundaryConditions boundary =
                        networkProblem.conditions(place, step, levelsM).receiving(receivedM3s[place]);
                double m3s = dischargePolicy.dischargeM3s(place, step, levelsM[place], boundary);
                networkFlows.dischargedM3s[step][place] = m3s;
                networkFlows.levelsM[step + 1][place] = networkProblem
                        .basin(place)
                        .levelAfterM(levelsM[place], boundary.inflowM3s() - m3s, Quarters.SECONDS);
                if (basinNetwork.receiverIndexOf(place) != BasinNetwork.OUTSIDE) {
                    receivedM3s[basinNetwork.receiverIndexOf(place)] += m3s;
                }
            }
        }
        return networkFlows;
    }
}
