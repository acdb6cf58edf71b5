package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.scada.internal.link.Endpoint;
import io.headroom.scada.internal.station.Duty;
import io.headroom.scada.internal.station.Gateway;
import io.headroom.scada.internal.station.Station;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Topic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Polls and steers all configured devices, each on its own thread. The bridge does not use Kafka itself, so it starts
 * and steers while Kafka is down.
 */
public final class Bridge implements AutoCloseable {
    private static final Duration STOP_WITHIN = Duration.ofSeconds(8);

    /**
     * A device that is being polled.
     *
     * @param likeness everything that configures the device; the device is restarted when this changes
     */
    private record Served(Device device, String poolId, List<Object> likeness) {}

    private final Map<String, Served> stations = new ConcurrentHashMap<>();
    private final Map<String, Served> gateways = new ConcurrentHashMap<>();
    private final Path folder;
    private final InstantSource clock;
    private final Consumer<SpecificRecord> out;

    /**
     * Starts polling at once.
     *
     * @param clock the plants' time; the poll period and the back-off always follow the wall clock
     * @param out receives telemetry, acknowledgements, setpoints and alarms, on any thread
     */
    public Bridge(BridgeSettings settings, Path folder, InstantSource clock, Consumer<SpecificRecord> out) {
        this.folder = folder;
        this.clock = clock;
        this.out = out;
        revise(settings);
    }

    /**
     * Applies new settings. Devices that were removed or changed are handed back to their local control, new and
     * changed devices are started, and the others are not interrupted.
     *
     * @return whether any device was started
     */
    public boolean revise(BridgeSettings settings) {
        Map<String, List<Object>> plantsNow = new HashMap<>();
        settings.plants()
                .forEach(plant -> plantsNow.put(
                        plant.asset().id(),
                        List.of(
                                settings.poll(),
                                requireNonNull(settings.entries()
                                        .get("asset " + plant.asset().id())),
                                plant.safeguards(),
                                image(plant.asset()))));
        Map<String, List<Object>> gatewaysNow = new HashMap<>();
        settings.gateways()
                .keySet()
                .forEach(id -> gatewaysNow.put(
                        id,
                        List.of(
                                settings.poll(),
                                requireNonNull(settings.entries().get("pool " + id)))));
        stop(Stream.concat(outdated(stations, plantsNow), outdated(gateways, gatewaysNow))
                .toList());
        long kept = devices().count();
        for (BridgeSettings.Plant plant : settings.plants()) {
            Asset asset = plant.asset();
            stations.computeIfAbsent(
                    asset.id(),
                    id -> new Served(
                            started(
                                    id,
                                    plant.endpoint(),
                                    new Station(asset, plant.safeguards(), folder, clock.instant(), out),
                                    settings),
                            asset.poolId(),
                            requireNonNull(plantsNow.get(id))));
        }
        settings.gateways()
                .forEach((poolId, endpoint) -> gateways.computeIfAbsent(
                        poolId,
                        id -> new Served(
                                started(id, endpoint, new Gateway(id, out), settings),
                                id,
                                requireNonNull(gatewaysNow.get(id)))));
        return devices().count() > kept;
    }

    /** Passes a record from the topics to the devices that it concerns. Records for unknown devices are ignored. */
    public void take(SpecificRecord record) {
        String key = Topic.of(record).keyOf(record);
        if (record instanceof Command || record instanceof Plan || record instanceof Control) {
            Optional.ofNullable(stations.get(key))
                    .ifPresent(served -> served.device.post(record, !(record instanceof Plan)));
        } else if (record instanceof Baseline || record instanceof Delivery) {
            Optional.ofNullable(gateways.get(key)).ifPresent(served -> served.device.post(record, true));
            if (record instanceof Baseline) {
                stations.values().stream()
                        .filter(served -> served.poolId.equals(key))
                        .forEach(served -> served.device.post(record, false));
            }
        }
    }

    /**
     * Polls every device now and waits for the polls to end. A caller that moves the clock by hand uses this to stay in
     * step with the bridge.
     *
     * @return false if some device has yet to report, or the bridge is still waiting to own it
     */
    public boolean pollAll() {
        return poll(devices());
    }

    /** Like {@link #pollAll}, for the devices of the given assets and pools only. */
    public boolean poll(Collection<String> ids) {
        return poll(ids.stream()
                .flatMap(id -> Stream.of(stations.get(id), gateways.get(id)))
                .filter(Objects::nonNull)
                .map(Served::device));
    }

    public boolean isRunning() {
        return devices().allMatch(Device::isRunning);
    }

    /** Hands every device back to its local control. */
    @Override
    public void close() {
        stop(devices().toList());
    }

    private Device started(String id, Endpoint endpoint, Duty duty, BridgeSettings settings) {
        var device = new Device(id, endpoint, duty, clock, settings.poll());
        device.start();
        return device;
    }

    /** Removes the devices that are no longer wanted or whose settings have changed, and returns their pollers. */
    private static Stream<Device> outdated(Map<String, Served> held, Map<String, List<Object>> wanted) {
        List<Device> gone = new ArrayList<>();
        held.entrySet()
                .removeIf(entry -> !entry.getValue().likeness.equals(wanted.get(entry.getKey()))
                        && gone.add(entry.getValue().device));
        return gone.stream();
    }

    /** Serializes an asset for comparison. Plant models hold arrays, so {@code equals} cannot compare them. */
    private static ByteBuffer image(Asset asset) {
        var bytes = new ByteArrayOutputStream();
        try (var objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(asset);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    private static void stop(List<Device> devices) {
        devices.forEach(Device::stop);
        long untilNanos = System.nanoTime() + STOP_WITHIN.toNanos();
        try {
            for (Device device : devices) {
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
        return Stream.concat(stations.values().stream(), gateways.values().stream())
                .map(Served::device);
    }
}
