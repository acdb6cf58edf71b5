package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.fleet.Roster;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/**
 * Passes commands and telemetry between the pipeline and the simulated plants as records, without a bridge or a
 * protocol.
 */
public final class DirectWiring implements Wiring {
    private final Map<String, Plant> plants = new LinkedHashMap<>();
    private final List<SpecificRecord> lateReadings = new ArrayList<>();

    public DirectWiring(Roster roster, Scenario scenario) {
        Plant.allOf(roster, scenario).forEach(plant -> plants.put(plant.asset().id(), plant));
    }

    @Override
    public Collection<Plant> plants() {
        return plants.values();
    }

    @Override
    public List<SpecificRecord> reports(Instant now) {
        List<SpecificRecord> reports = new ArrayList<>(lateReadings);
        lateReadings.clear();
        plants.values().forEach(plant -> plant.report(now).ifPresent(reports::add));
        return reports;
    }

    @Override
    public Optional<Activation> setpoint(String poolId, Optional<Activation> sent, Instant now) {
        return sent;
    }

    @Override
    public void deliver(List<SpecificRecord> answers, Instant now) {
        for (SpecificRecord record : answers) {
            if (record instanceof Command command && plants.containsKey(command.getAssetId())) {
                plants.get(command.getAssetId()).obey(command, now).ifPresent(lateReadings::add);
            }
        }
    }
}
