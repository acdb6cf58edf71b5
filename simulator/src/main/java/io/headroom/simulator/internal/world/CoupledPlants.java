package io.headroom.simulator.internal.world;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.plant.OuterLevel;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.ControlInput;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.world.basin.SimulatedLinks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Simulated plants that advance through time together: either a single plant, or the basins of a network with the
 * sluices between them.
 */
final class CoupledPlants {
    /** The longest simulation step for linked basins, whose levels affect each other. */
    private static final int LINKED_STEP_S = 300;

    private final @Nullable SimulatedLinks links;
    private final List<SimulatedPlant> plants = new ArrayList<>();
    private final SeriesSet data;
    private final long lastQuarter;
    private Instant time;

    CoupledPlants(@Nullable BasinNetwork network, Scenario scenario) {
        data = scenario.data();
        lastQuarter = scenario.endQuarter() - 1;
        links = network == null ? null : new SimulatedLinks(network, data);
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
                        links == null
                                ? plant.nextControlTime()
                                : earlier(plant.nextControlTime(), time.plusSeconds(LINKED_STEP_S)));
            }
            double seconds = Quarters.secondsBetween(time, end);
            double[][] conditions = plants.stream().map(this::conditions).toArray(double[][]::new);
            ControlInput[] inputs = new ControlInput[plants.size()];
            Arrays.setAll(inputs, i -> plants.get(i).applyControl(conditions[i], seconds));
            double[] receivedM3s =
                    links == null ? new double[1] : links.exchangeWater(members(inputs), time, quarter());
            for (int i = 0; i < inputs.length; i++) {
                plants.get(i).advance(conditions[i], inputs[i].receiving(receivedM3s[i]), seconds, end);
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
        int receiver = links == null ? BasinNetwork.OUTSIDE : links.receiverIndexOf(plants.indexOf(plant));
        if (receiver != BasinNetwork.OUTSIDE) {
            conditions[OuterLevel.indexIn(plant.asset().model())] =
                    plants.get(receiver).trueValue();
        }
        return conditions;
    }

    /** Returns the flows, by name, through the sluices that are steered through this plant's commands. */
    Map<String, Double> sluicedM3s(SimulatedPlant plant) {
        return links == null ? Map.of() : links.sluicedM3s(plant.asset().id());
    }

    private List<SimulatedLinks.Member> members(ControlInput[] inputs) {
        List<SimulatedLinks.Member> members = new ArrayList<>();
        for (int i = 0; i < inputs.length; i++) {
            SimulatedPlant plant = plants.get(i);
            Map<String, Double> commandedM3s =
                    plant.activeCommand().map(Command::getSluicesM3s).orElse(Map.of());
            members.add(new SimulatedLinks.Member(
                    plant.asset(), plant.trueValue(), plant.factors(), inputs[i], commandedM3s));
        }
        return members;
    }

    private long quarter() {
        return Math.min(lastQuarter, Quarters.of(time));
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
