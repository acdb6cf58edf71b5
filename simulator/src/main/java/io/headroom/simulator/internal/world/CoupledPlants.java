package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BoundaryConditions;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.basin.network.Sluice;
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

    private final @Nullable BasinNetwork network;
    private final List<SimulatedPlant> plants = new ArrayList<>();
    private final SeriesSet data;
    private final long lastQuarter;
    private final double[] sluicedM3s;
    private Instant time;

    CoupledPlants(@Nullable BasinNetwork network, Scenario scenario) {
        this.network = network;
        data = scenario.data();
        lastQuarter = scenario.endQuarter() - 1;
        sluicedM3s = new double[network == null ? 0 : network.sluices().size()];
        time = scenario.start();
    }

    /** Adds a plant. The plants of a network must be added in the order of its members. */
    void add(SimulatedPlant plant) {
        plants.add(plant);
    }

    Instant time() {
        return time;
    }

    void runUntil(Instant until) {
        while (time.isBefore(until)) {
            Instant end = earlier(until, Quarters.start(Quarters.of(time) + 1));
            for (SimulatedPlant plant : plants) {
                end = earlier(
                        end,
                        network == null
                                ? plant.nextControlTime()
                                : earlier(plant.nextControlTime(), time.plusSeconds(LINKED_STEP_S)));
            }
            double seconds = Quarters.secondsBetween(time, end);
            double[][] conditions = plants.stream().map(this::conditions).toArray(double[][]::new);
            ControlInput[] drives = new ControlInput[plants.size()];
            Arrays.setAll(drives, place -> plants.get(place).applyControl(conditions[place], seconds));
            double[] receivedM3s = network == null ? new double[1] : exchangeWater(network, drives);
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
    double[] conditions(SimulatedPlant plant) {
        double[] conditions = plant.asset().model().conditions(data, quarter());
        int receiver = network == null ? BasinNetwork.OUTSIDE : network.receiverIndexOf(plants.indexOf(plant));
        return receiver == BasinNetwork.OUTSIDE
                ? conditions
                : new BoundaryConditions(
                                conditions[0],
                                plants.get(receiver).trueValue(),
                                BoundaryConditions.of(conditions).windSetUpM())
                        .toArray();
    }

    /** Returns the flows, by name, through the sluices that are steered through this plant's commands. */
    Map<String, Double> sluicedM3s(SimulatedPlant plant) {
        Map<String, Double> flows = new TreeMap<>();
        for (int i = 0; network != null && i < sluicedM3s.length; i++) {
            if (network.sluices().get(i).from().equals(plant.asset().id())) {
                flows.put(network.sluices().get(i).flowName(), sluicedM3s[i]);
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
