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
        double dischargeM3s(int member, int step, double levelM, BoundaryConditions boundary);
    }

    static NetworkFlows simulate(
            NetworkProblem networkProblem, SluicePolicy sluicePolicy, DischargePolicy dischargePolicy) {
        BasinNetwork network = networkProblem.network();
        var flows = new NetworkFlows(
                new double[networkProblem.steps() + 1][networkProblem.basinCount()],
                new double[networkProblem.steps()][networkProblem.basinCount()],
                new double[networkProblem.steps()][network.sluices().size()]);
        Arrays.setAll(
                flows.levelsM[0], member -> networkProblem.starts().get(member).levelM());
        for (int step = 0; step < networkProblem.steps(); step++) {
            double[] levelsM = flows.levelsM[step];
            for (int sluice = 0; sluice < network.sluices().size(); sluice++) {
                flows.sluicedM3s[step][sluice] = Sluice.limitToCapacity(
                        sluicePolicy.requestedM3s(sluice, step, levelsM),
                        networkProblem.sluiceCapacityM3s(sluice, step, levelsM));
            }
            double[] receivedM3s = network.receivedM3s(new double[networkProblem.basinCount()], flows.sluicedM3s[step]);
            for (int member = 0; member < networkProblem.basinCount(); member++) {
                BoundaryConditions boundary =
                        networkProblem.conditions(member, step, levelsM).receiving(receivedM3s[member]);
                double m3s = dischargePolicy.dischargeM3s(member, step, levelsM[member], boundary);
                flows.dischargedM3s[step][member] = m3s;
                flows.levelsM[step + 1][member] = networkProblem
                        .basin(member)
                        .levelAfterM(levelsM[member], boundary.inflowM3s() - m3s, Quarters.SECONDS);
                if (network.receiverIndexOf(member) != BasinNetwork.OUTSIDE) {
                    receivedM3s[network.receiverIndexOf(member)] += m3s;
                }
            }
        }
        return flows;
    }
}
