package io.headroom.domain.internal.network;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * Basins of one pool that are linked, directly or through others.
 *
 * @param members asset ids, each before the basin that it discharges to
 * @param receivers by asset id: the basin that its pumps and its gate discharge to
 * @param isJoint false to plan each for itself, upstream first, with the sluices on their own control
 */
public record Network(List<String> members, Map<String, String> receivers, List<Sluice> sluices, boolean isJoint)
        implements Serializable {
    /** The place of a basin that discharges to the outside world. */
    public static final int OUTSIDE = -1;

    public Network {
        members = List.copyOf(members);
        receivers = Map.copyOf(receivers);
        sluices = List.copyOf(sluices);
    }

    /** That of its first member, under whose key all of them are planned. */
    public String id() {
        return members.get(0);
    }

    public int placeOf(String assetId) {
        return members.indexOf(assetId);
    }

    public int receiverOf(int place) {
        String receiver = receivers.get(members.get(place));
        return receiver == null ? OUTSIDE : placeOf(receiver);
    }

    /** Those that its commands carry. */
    public List<Sluice> sluicesOf(String assetId) {
        return sluices.stream().filter(sluice -> sluice.from().equals(assetId)).toList();
    }

    /**
     * By member: what it gains from the others.
     *
     * @param dischargedM3s by member, through its pumps and its gate
     * @param sluicedM3s by sluice
     */
    public double[] receivedM3s(double[] dischargedM3s, double[] sluicedM3s) {
        double[] receivedM3s = new double[members.size()];
        for (int place = 0; place < receivedM3s.length; place++) {
            int receiver = receiverOf(place);
            if (receiver != OUTSIDE) {
                receivedM3s[receiver] += dischargedM3s[place];
            }
        }
        for (int i = 0; i < sluicedM3s.length; i++) {
            receivedM3s[placeOf(sluices.get(i).from())] -= sluicedM3s[i];
            receivedM3s[placeOf(sluices.get(i).to())] += sluicedM3s[i];
        }
        return receivedM3s;
    }
}
