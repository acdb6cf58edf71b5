package io.headroom.domain.internal.basin.network;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The basins of one pool that are linked to each other, directly or through other basins.
 *
 * @param members the asset ids, with each basin before the one that it discharges to
 * @param receivers for each asset id, the basin that its pumps and its gate discharge to
 * @param isJoint false to plan each basin separately, upstream first, with the sluices on local control
 */
public record BasinNetwork(List<String> members, Map<String, String> receivers, List<Sluice> sluices, boolean isJoint)
        implements Serializable {
    /** The receiver index of a basin that discharges to water outside the network. */
    public static final int OUTSIDE = -1;

    public BasinNetwork {
        members = List.copyOf(members);
        receivers = Map.copyOf(receivers);
        sluices = List.copyOf(sluices);
    }

    /** Returns the id of the first member. All members are planned together under that key. */
    public String id() {
        return members.get(0);
    }

    public int indexOf(String assetId) {
        return members.indexOf(assetId);
    }

    /** Returns the index of the member that this member discharges to, or {@link #OUTSIDE}. */
    public int receiverIndexOf(int member) {
        String receiver = receivers.get(members.get(member));
        return receiver == null ? OUTSIDE : indexOf(receiver);
    }

    /** Returns the sluices that are steered through this asset's commands. */
    public List<Sluice> sluicesOf(String assetId) {
        return sluices.stream().filter(sluice -> sluice.from().equals(assetId)).toList();
    }

    /**
     * Returns the net flow that each member receives from the other members.
     *
     * @param dischargedM3s for each member, the flow through its pumps and its gate
     * @param sluicedM3s the flow through each sluice
     */
    public double[] receivedM3s(double[] dischargedM3s, double[] sluicedM3s) {
        double[] receivedM3s = new double[members.size()];
        for (int member = 0; member < receivedM3s.length; member++) {
            int receiver = receiverIndexOf(member);
            if (receiver != OUTSIDE) {
                receivedM3s[receiver] += dischargedM3s[member];
            }
        }
        for (int i = 0; i < sluicedM3s.length; i++) {
            receivedM3s[indexOf(sluices.get(i).from())] -= sluicedM3s[i];
            receivedM3s[indexOf(sluices.get(i).to())] += sluicedM3s[i];
        }
        return receivedM3s;
    }
}
