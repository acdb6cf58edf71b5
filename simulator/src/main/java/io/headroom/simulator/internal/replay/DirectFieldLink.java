package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Command;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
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
public final class DirectFieldLink implements FieldLink {
    private final Map<String, SimulatedPlant> plants = new LinkedHashMap<>();
    private final List<SpecificRecord> lateReadings = new ArrayList<>();

    public DirectFieldLink(FleetIndex fleet, Scenario scenario) {
        SimulatedPlant.allOf(fleet, scenario)
                .forEach(simulatedPlant -> plants.put(simulatedPlant.asset().id(), simulatedPlant));
    }

    @Override
    public Collection<SimulatedPlant> plants() {
        return plants.values();
    }

    @Override
    public List<SpecificRecord> poll(Instant now) {
        List<SpecificRecord> reports = new ArrayList<>(lateReadings);
        lateReadings.clear();
        plants.values()
                .forEach(simulatedPlant -> simulatedPlant.reportIfDue(now).ifPresent(reports::add));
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
                plants.get(command.getAssetId()).applyCommand(command, now).ifPresent(lateReadings::add);
            }
        }
    }
}
