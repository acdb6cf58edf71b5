package io.headroom.worker.internal.network;

import io.headroom.domain.internal.basin.Weather;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import java.util.Arrays;

/**
 * The levels and flows of a whole network, simulated on the exact physics.
 *
 * @param levelsM by step and basin: the level at the start of the step; one more row holds the levels at the end
 * @param dischargedM3s by step and basin
 * @param sluicedM3s by step and sluice
 */
public record Flows(double[][] levelsM, double[][] dischargedM3s, double[][] sluicedM3s) {
    /** Gives the flow that is requested of a sluice in a step. */
    interface Sluicing {
        double wantedM3s(int sluice, int step, double[] levelsM);
    }

    /**
     * Gives the flow through a basin's pumps and gate in a step. The inflow in the boundary conditions includes the
     * water from other basins.
     */
    interface Discharging {
        double m3s(int place, int step, double levelM, Weather weather);
    }

    static Flows of(Web web, Sluicing sluicing, Discharging discharging) {
        Network network = web.network();
        var flows = new Flows(
                new double[web.steps() + 1][web.size()],
                new double[web.steps()][web.size()],
                new double[web.steps()][network.sluices().size()]);
        Arrays.setAll(flows.levelsM[0], place -> web.starts().get(place).levelM());
        for (int step = 0; step < web.steps(); step++) {
            double[] levelsM = flows.levelsM[step];
            for (int sluice = 0; sluice < network.sluices().size(); sluice++) {
                flows.sluicedM3s[step][sluice] = Sluice.within(
                        sluicing.wantedM3s(sluice, step, levelsM), web.sluiceCapacityM3s(sluice, step, levelsM));
            }
            double[] receivedM3s = network.receivedM3s(new double[web.size()], flows.sluicedM3s[step]);
            for (int place = 0; place < web.size(); place++) {
                Weather weather = web.weather(place, step, levelsM).receiving(receivedM3s[place]);
                double m3s = discharging.m3s(place, step, levelsM[place], weather);
                flows.dischargedM3s[step][place] = m3s;
                flows.levelsM[step + 1][place] =
                        web.basin(place).levelAfterM(levelsM[place], weather.inflowM3s() - m3s, Quarters.SECONDS);
                if (network.receiverOf(place) != Network.OUTSIDE) {
                    receivedM3s[network.receiverOf(place)] += m3s;
                }
            }
        }
        return flows;
    }
}
