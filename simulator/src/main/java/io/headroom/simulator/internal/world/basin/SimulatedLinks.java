package io.headroom.simulator.internal.world.basin;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.ControlInput;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Simulates the sluices and discharges of one network of basins. */
public final class SimulatedLinks {
    private final BasinNetwork network;
    private final SeriesSet data;
    private final double[] sluicedM3s;

    /**
     * One basin of the network, at the start of a simulation step.
     *
     * @param factors the true factors on the basin's parameters
     * @param commandedM3s the flows that the basin's command asks for, by sluice id
     */
    public record Member(
            Asset asset, double levelM, double[] factors, ControlInput input, Map<String, Double> commandedM3s) {}

    public SimulatedLinks(BasinNetwork network, SeriesSet data) {
        this.network = network;
        this.data = data;
        sluicedM3s = new double[network.sluices().size()];
    }

    /** Returns the index of the member that this member discharges to, or {@link BasinNetwork#OUTSIDE}. */
    public int receiverIndexOf(int member) {
        return network.receiverIndexOf(member);
    }

    /**
     * Sets the sluices, and returns the net flow that each member receives from the others. A sluice that no command
     * names runs on local control.
     *
     * @param members in the network's order
     */
    public double[] exchangeWater(List<Member> members, Instant time, long quarter) {
        for (int i = 0; i < sluicedM3s.length; i++) {
            Sluice sluice = network.sluices().get(i);
            Member from = members.get(network.indexOf(sluice.from()));
            Member to = members.get(network.indexOf(sluice.to()));
            double wantedM3s = Objects.requireNonNullElseGet(
                    from.commandedM3s.get(sluice.id()),
                    () -> sluice.localControlM3s(
                            from.asset.modelAs(Basin.class),
                            from.levelM,
                            to.asset.modelAs(Basin.class),
                            to.levelM,
                            time));
            sluicedM3s[i] = Sluice.limitToCapacity(
                    wantedM3s, sluice.capacityM3s(from.levelM, to.levelM, sluice.setUpM(data, quarter)));
        }
        double[] dischargedM3s = members.stream()
                .mapToDouble(member -> Basin.dischargedM3s(member.factors, member.input))
                .toArray();
        return network.receivedM3s(dischargedM3s, sluicedM3s);
    }

    /** Returns the latest flows, by name, through the sluices that are steered through this asset's commands. */
    public Map<String, Double> sluicedM3s(String assetId) {
        Map<String, Double> flows = new TreeMap<>();
        for (int i = 0; i < sluicedM3s.length; i++) {
            Sluice sluice = network.sluices().get(i);
            if (sluice.from().equals(assetId)) {
                flows.put(sluice.flowName(), sluicedM3s[i]);
            }
        }
        return flows;
    }
}
