package io.headroom.scada.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.scada.internal.protocol.DeviceEndpoint;
import io.headroom.scada.internal.station.DeviceHandler;
import io.headroom.scada.internal.station.StationHandler;
import io.headroom.scada.internal.station.TsoGatewayHandler;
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
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(8);

    /**
     * A device that is being polled.
     *
     * @param fingerprint everything that configures the device; the device is restarted when this changes
     */
    private record ServedDevice(DevicePoller poller, String poolId, List<Object> fingerprint) {}

    private final Map<String, ServedDevice> stations = new ConcurrentHashMap<>();
    private final Map<String, ServedDevice> gateways = new ConcurrentHashMap<>();
    private final Path folder;
    private final InstantSource clock;
    private final Consumer<SpecificRecord> output;

    /**
     * Starts polling at once.
     *
     * @param clock the plants' time; the poll period and the back-off always follow the wall clock
     * @param output receives telemetry, acknowledgements, setpoints and alarms, on any thread
     */
    public Bridge(BridgeSettings settings, Path folder, InstantSource clock, Consumer<SpecificRecord> output) {
        this.folder = folder;
        this.clock = clock;
        this.output = output;
        reconfigure(settings);
    }

    /**
     * Applies new settings. Devices that were removed or changed are handed back to their local control, new and
     * changed devices are started, and the others are not interrupted.
     *
     * @return whether any device was started
     */
    public boolean reconfigure(BridgeSettings settings) {
        Map<String, List<Object>> plantsNow = new HashMap<>();
        settings.plants()
                .forEach(plantDevice -> plantsNow.put(
                        plantDevice.asset().id(),
                        List.of(
                                settings.pollPeriod(),
                                requireNonNull(settings.deviceTexts()
                                        .get("asset " + plantDevice.asset().id())),
                                plantDevice.safeguards(),
                                serialize(plantDevice.asset()))));
        Map<String, List<Object>> gatewaysNow = new HashMap<>();
        settings.gateways()
                .keySet()
                .forEach(id -> gatewaysNow.put(
                        id,
                        List.of(
                                settings.pollPeriod(),
                                requireNonNull(settings.deviceTexts().get("pool " + id)))));
        stop(Stream.concat(removeOutdated(stations, plantsNow), removeOutdated(gateways, gatewaysNow))
                .toList());
        long kept = pollers().count();
        for (BridgeSettings.PlantDevice plantDevice : settings.plants()) {
            Asset asset = plantDevice.asset();
            stations.computeIfAbsent(
                    asset.id(),
                    id -> new ServedDevice(
                            startPoller(
                                    id,
                                    plantDevice.deviceEndpoint(),
                                    new StationHandler(
                                            asset, plantDevice.safeguards(), folder, clock.instant(), output),
                                    settings),
                            asset.poolId(),
                            requireNonNull(plantsNow.get(id))));
        }
        settings.gateways()
                .forEach((poolId, deviceEndpoint) -> gateways.computeIfAbsent(
                        poolId,
                        id -> new ServedDevice(
                                startPoller(id, deviceEndpoint, new TsoGatewayHandler(id, output), settings),
                                id,
                                requireNonNull(gatewaysNow.get(id)))));
        return pollers().count() > kept;
    }

    /** Passes a record from the topics to the devices that it concerns. Records for unknown devices are ignored. */
    public void route(SpecificRecord record) {
        String key = Topic.of(record).keyOf(record);
        if (record instanceof Command || record instanceof Plan || record instanceof Control) {
            Optional.ofNullable(stations.get(key))
                    .ifPresent(servedDevice -> servedDevice.poller.enqueue(record, !(record instanceof Plan)));
        } else if (record instanceof Baseline || record instanceof Delivery) {
            Optional.ofNullable(gateways.get(key)).ifPresent(servedDevice -> servedDevice.poller.enqueue(record, true));
            if (record instanceof Baseline) {
                stations.values().stream()
                        .filter(servedDevice -> servedDevice.poolId.equals(key))
                        .forEach(servedDevice -> servedDevice.poller.enqueue(record, false));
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
        return poll(pollers());
    }

    /** Like {@link #pollAll}, for the devices of the given assets and pools only. */
    public boolean poll(Collection<String> ids) {
        return poll(ids.stream()
                .flatMap(id -> Stream.of(stations.get(id), gateways.get(id)))
                .filter(Objects::nonNull)
                .map(ServedDevice::poller));
    }

    public boolean isRunning() {
        return pollers().allMatch(DevicePoller::isRunning);
    }

    /** Hands every device back to its local control. */
    @Override
    public void close() {
        stop(pollers().toList());
    }

    private DevicePoller startPoller(
            String id, DeviceEndpoint deviceEndpoint, DeviceHandler deviceHandler, BridgeSettings settings) {
        var devicePoller = new DevicePoller(id, deviceEndpoint, deviceHandler, clock, settings.pollPeriod());
        devicePoller.start();
        return devicePoller;
    }

    /** Removes the devices that are no longer wanted or whose settings have changed, and returns their pollers. */
    private static Stream<DevicePoller> removeOutdated(
            Map<String, ServedDevice> held, Map<String, List<Object>> wanted) {
        List<DevicePoller> gone = new ArrayList<>();
        held.entrySet()
                .removeIf(entry -> !entry.getValue().fingerprint.equals(wanted.get(entry.getKey()))
                        && gone.add(entry.getValue().poller));
        return gone.stream();
    }

    /** Serializes an asset for comparison. Plant models hold arrays, so {@code equals} cannot compare them. */
    private static ByteBuffer serialize(Asset asset) {
        var bytes = new ByteArrayOutputStream();
        try (var objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(asset);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    private static void stop(List<DevicePoller> devices) {
        devices.forEach(DevicePoller::stop);
        long untilNanos = System.nanoTime() + STOP_TIMEOUT.toNanos();
        try {
            for (DevicePoller devicePoller : devices) {
                devicePoller.join(untilNanos);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean poll(Stream<DevicePoller> devices) {
        List<CompletableFuture<DevicePoller.CycleResult>> rounds =
                devices.map(DevicePoller::requestPoll).toList();
        return !rounds.stream()
                .map(round -> round.orTimeout(1, TimeUnit.MINUTES).join())
                .toList()
                .contains(DevicePoller.CycleResult.WAITING);
    }

    private Stream<DevicePoller> pollers() {
        return Stream.concat(stations.values().stream(), gateways.values().stream())
                .map(ServedDevice::poller);
    }
}
