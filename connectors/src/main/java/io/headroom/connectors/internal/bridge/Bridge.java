package io.headroom.connectors.internal.bridge;

import io.headroom.connectors.internal.station.Gateway;
import io.headroom.connectors.internal.station.Station;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Serves every device. It knows nothing of Kafka, and so starts and steers without it. */
public final class Bridge implements AutoCloseable {
    private static final Duration STOP_WITHIN = Duration.ofSeconds(8);

    private final Map<String, Device> stations = new LinkedHashMap<>();
    private final Map<String, Device> gateways = new LinkedHashMap<>();
    private final Map<String, List<Device>> byPool = new HashMap<>();

    /**
     * Starts at once.
     *
     * @param clock the plants' time; polls and back-off go by the real one
     * @param out gets telemetry, acknowledgements, setpoints and alarms, from any thread
     */
    public Bridge(BridgeSettings settings, Path folder, InstantSource clock, Consumer<SpecificRecord> out) {
        for (BridgeSettings.Plant plant : settings.plants()) {
            Asset asset = plant.asset();
            var device = new Device(
                    asset.id(),
                    plant.endpoint(),
                    new Station(asset, plant.safeguards(), folder, clock.instant(), out),
                    clock,
                    settings.poll());
            stations.put(asset.id(), device);
            byPool.computeIfAbsent(asset.poolId(), id -> new ArrayList<>()).add(device);
        }
        settings.gateways()
                .forEach((poolId, endpoint) -> gateways.put(
                        poolId, new Device(poolId, endpoint, new Gateway(poolId, out), clock, settings.poll())));
        devices().forEach(Device::start);
    }

    /** Passes on a record from the topics. One for a device of another bridge is ignored. */
    public void take(SpecificRecord record) {
        String key = Topic.of(record).keyOf(record);
        if (record instanceof Command || record instanceof Plan || record instanceof Control) {
            Optional.ofNullable(stations.get(key)).ifPresent(device -> device.post(record, !(record instanceof Plan)));
        } else if (record instanceof Baseline || record instanceof Delivery) {
            Optional.ofNullable(gateways.get(key)).ifPresent(device -> device.post(record, true));
            if (record instanceof Baseline) {
                byPool.getOrDefault(key, List.of()).forEach(device -> device.post(record, false));
            }
        }
    }

    /** For a clock that is moved by hand: polls every device now, and says whether none still waits to own its device. */
    public boolean pollAll() {
        return poll(devices());
    }

    /** The same for the devices of these assets and pools. */
    public boolean poll(Collection<String> ids) {
        return poll(ids.stream()
                .flatMap(id -> Stream.of(stations.get(id), gateways.get(id)))
                .filter(Objects::nonNull));
    }

    public boolean isRunning() {
        return devices().allMatch(Device::isRunning);
    }

    /** Hands every device back to its own control. */
    @Override
    public void close() {
        devices().forEach(Device::stop);
        long untilNanos = System.nanoTime() + STOP_WITHIN.toNanos();
        try {
            for (Device device : devices().toList()) {
                device.join(untilNanos);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean poll(Stream<Device> devices) {
        List<CompletableFuture<Device.Outcome>> rounds =
                devices.map(Device::poll).toList();
        return !rounds.stream()
                .map(round -> round.orTimeout(1, TimeUnit.MINUTES).join())
                .toList()
                .contains(Device.Outcome.WAITING);
    }

    private Stream<Device> devices() {
        return Stream.concat(stations.values().stream(), gateways.values().stream());
    }
}
