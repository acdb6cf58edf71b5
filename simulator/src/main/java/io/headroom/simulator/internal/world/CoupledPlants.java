package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.network.BasinNetwork;
import io.headroom.domain.internal.network.Sluice;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.ControlInput;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulated plants that advance through time together: either a single plant, or the basins of a network with the
 * sluices between them.
 */
final class CoupledPlants {
    /** The longest simulation step for linked basins, whose levels affect each other. */
    private static final int LINKED_STEP_S = 300;

    private final @Nullable BasinNetwork basinNetwork;
    private final List<SimulatedPlant> plants = new ArrayList<>();
    private final SeriesSet data;
    private final long lastQuarter;
    private final double[] sluicedM3s;
    private Instant time;

    CoupledPlants(@Nullable BasinNetwork basinNetwork, Scenario scenario) {
        this.basinNetwork = basinNetwork;
        data = scenario.data();
        lastQuarter = scenario.endQuarter() - 1;
        sluicedM3s =
                new double[basinNetwork == null ? 0 : basinNetwork.sluices().size()];
        time = scenario.start();
    }

    /** Adds a plant. The plants of a network must be added in the order of its members. */
    void add(SimulatedPlant simulatedPlant) {
        plants.add(simulatedPlant);
    }

    Instant time() {
        return time;
    }

    void runUntil(Instant until) {
        while (time.isBefore(until)) {
            Instant end = earlier(until, Quarters.start(Quarters.of(time) + 1));
            for (SimulatedPlant simulatedPlant : plants) {
                end = earlier(
                        end,
                        basinNetwork == null
                                ? simulatedPlant.nextControlTime()
                                : earlier(simulatedPlant.nextControlTime(), time.plusSeconds(LINKED_STEP_S)));
            }
            double seconds = Quarters.secondsBetween(time, end);
            double[][] conditions = plants.stream().map(this::conditions).toArray(double[][]::new);
            ControlInput[] drives = new ControlInput[plants.size()];
            Arrays.setAll(drives, place -> plants.get(place).applyControl(conditions[place], seconds));
            double[] receivedM3s = basinNetwork == null ? new double[1] : exchangeWater(basinNetwork, drives);
            for (int place = 0; place < drives.length; place++) {
                plants.get(place).advance(conditions[place], drives[place].receiving(receivedM3s[place]), seconds, end);
            }
            time = end;
        }
    }

    /**
     * Returns the plant's boundary conditions from the series. If it discharges to another basin, that basin's true
     * level is the outer level.
     */
    double[] conditions(SimulatedPlant simulatedPlant) {
        double[] conditions = simulatedPlant.asset().model().conditions(data, quarter());
        int receiver = basinNetwork == null
                ? BasinNetwork.OUTSIDE
                : basinNetwork.receiverIndexOf(plants.indexOf(simulatedPlant));
        return receiver == BasinNetwork.OUTSIDE
                ? conditions
                : new BoundaryConditions(
                                conditions[0],
                                plants.get(receiver).trueValue(),
                                BoundaryConditions.of(conditions).windSetUpM())
                        .toArray();
    }

    /** Returns the flows, by name, through the sluices that are steered through this plant's commands. */
    Map<String, Double> sluicedM3s(SimulatedPlant simulatedPlant) {
        Map<String, Double> flows = new TreeMap<>();
        for (int i = 0; basinNetwork != null && i < sluicedM3s.length; i++) {
            if (basinNetwork
                    .sluices()
                    .get(i)
                    .from()
                    .equals(simulatedPlant.asset().id())) {
                flows.put(basinNetwork.sluices().get(i).flowName(), sluicedM3s[i]);
            }
        }
        return flows;
    }

    /** Sets the sluices, and returns the net flow that each basin receives from the others. */
    private double[] exchangeWater(BasinNetwork linked, ControlInput[] drives) {
        for (int i = 0; i < sluicedM3s.length; i++) {
            Sluice sluice = linked.sluices().get(i);
            SimulatedPlant from = plants.get(linked.indexOf(sluice.from()));
            SimulatedPlant to = plants.get(linked.indexOf(sluice.to()));
            double wantedM3s = from.activeCommand()
                    .map(command -> command.getSluicesM3s().get(sluice.id()))
                    .orElseGet(() -> sluice.localControlM3s(
                            from.asset().basin(), from.trueValue(), to.asset().basin(), to.trueValue(), time));
            sluicedM3s[i] = Sluice.limitToCapacity(
                    wantedM3s, sluice.capacityM3s(from.trueValue(), to.trueValue(), sluice.setUpM(data, quarter())));
        }
        return linked.receivedM3s(
                IntStream.range(0, drives.length)
                        .mapToDouble(
                                place -> Basin.dischargedM3s(plants.get(place).factors(), drives[place]))
                        .toArray(),
                sluicedM3s);
    }

    private long quarter() {
        return Math.min(lastQuarter, Quarters.of(time));
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
