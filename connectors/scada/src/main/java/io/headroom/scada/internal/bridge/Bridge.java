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
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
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
    private final PollTiming timing;
    private final Consumer<SpecificRecord> output;

    /**
     * Starts polling at once.
     *
     * @param clock the plants' time; the poll period and the back-off always follow the wall clock
     * @param output receives telemetry, acknowledgements, setpoints and alarms, on any thread
     */
    public Bridge(BridgeSettings settings, Path folder, InstantSource clock, Consumer<SpecificRecord> output) {
        this(settings, folder, clock, System::nanoTime, output);
    }

    /** @param electionNanos the monotonic time by which this bridge and its standbys decide which of them steers */
    Bridge(
            BridgeSettings settings,
            Path folder,
            InstantSource clock,
            LongSupplier electionNanos,
            Consumer<SpecificRecord> output) {
        this.folder = folder;
        timing = new PollTiming(clock, electionNanos, new ReentrantReadWriteLock());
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
        Map<String, List<Object>> plantFingerprints = new HashMap<>();
        settings.plants()
                .forEach(plant -> plantFingerprints.put(
                        plant.asset().id(),
                        List.of(
                                settings.pollPeriod(),
                                requireNonNull(settings.deviceTexts()
                                        .get("asset " + plant.asset().id())),
                                plant.safeguards(),
                                serialize(plant.asset()))));
        Map<String, List<Object>> gatewayFingerprints = new HashMap<>();
        settings.gateways()
                .keySet()
                .forEach(id -> gatewayFingerprints.put(
                        id,
                        List.of(
                                settings.pollPeriod(),
                                requireNonNull(settings.deviceTexts().get("pool " + id)))));
        stop(Stream.concat(removeOutdated(stations, plantFingerprints), removeOutdated(gateways, gatewayFingerprints))
                .toList());
        long keptCount = pollers().count();
        for (BridgeSettings.PlantDevice plant : settings.plants()) {
            Asset asset = plant.asset();
            stations.computeIfAbsent(
                    asset.id(),
                    id -> new ServedDevice(
                            startPoller(
                                    id,
                                    plant.endpoint(),
                                    new StationHandler(
                                            asset,
                                            plant.safeguards(),
                                            folder,
                                            timing.clock().instant(),
                                            output),
                                    settings),
                            asset.poolId(),
                            requireNonNull(plantFingerprints.get(id))));
        }
        settings.gateways()
                .forEach((poolId, endpoint) -> gateways.computeIfAbsent(
                        poolId,
                        id -> new ServedDevice(
                                startPoller(id, endpoint, new TsoGatewayHandler(id, output), settings),
                                id,
                                requireNonNull(gatewayFingerprints.get(id)))));
        return pollers().count() > keptCount;
    }

    /** Passes a record from the topics to the devices that it concerns. Records for unknown devices are ignored. */
    public void route(SpecificRecord record) {
        String key = Topic.of(record).keyOf(record);
        if (record instanceof Command || record instanceof Plan || record instanceof Control) {
            Optional.ofNullable(stations.get(key))
                    .ifPresent(served -> served.poller.enqueue(record, !(record instanceof Plan)));
        } else if (record instanceof Baseline || record instanceof Delivery) {
            Optional.ofNullable(gateways.get(key)).ifPresent(served -> served.poller.enqueue(record, true));
            if (record instanceof Baseline) {
                stations.values().stream()
                        .filter(served -> served.poolId.equals(key))
                        .forEach(served -> served.poller.enqueue(record, false));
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
        return !poll(pollers()).contains(DevicePoller.CycleResult.WAITING);
    }

    /** Like {@link #pollAll}, but also false while some device is lost. */
    public boolean pollAllReachable() {
        return Collections.disjoint(
                poll(pollers()), List.of(DevicePoller.CycleResult.WAITING, DevicePoller.CycleResult.LOST));
    }

    /** Like {@link #pollAll}, for the devices of the given assets and pools only. */
    public boolean poll(Collection<String> ids) {
        return !poll(ids.stream()
                        .flatMap(id -> Stream.of(stations.get(id), gateways.get(id)))
                        .filter(Objects::nonNull)
                        .map(ServedDevice::poller))
                .contains(DevicePoller.CycleResult.WAITING);
    }

    /**
     * Runs the action while no device is being polled. A caller that moves the clock by hand does so here, so that no
     * poll begins at one instant and ends at another.
     */
    public void betweenPolls(Runnable action) {
        Lock lock = timing.cycleLock().writeLock();
        lock.lock();
        try {
            action.run();
        } finally {
            lock.unlock();
        }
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
            String id, DeviceEndpoint endpoint, DeviceHandler handler, BridgeSettings settings) {
        var poller = new DevicePoller(id, endpoint, handler, timing, settings.pollPeriod());
        poller.start();
        return poller;
    }

    /** Removes the devices that are no longer wanted or whose settings have changed, and returns their pollers. */
    private static Stream<DevicePoller> removeOutdated(
            Map<String, ServedDevice> running, Map<String, List<Object>> wanted) {
        List<DevicePoller> gone = new ArrayList<>();
        running.entrySet()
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
            for (DevicePoller poller : devices) {
                poller.join(untilNanos);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static List<DevicePoller.CycleResult> poll(Stream<DevicePoller> devices) {
        List<CompletableFuture<DevicePoller.CycleResult>> cycles =
                devices.map(DevicePoller::requestPoll).toList();
        return cycles.stream()
                .map(cycle -> cycle.orTimeout(1, TimeUnit.MINUTES).join())
                .toList();
    }

    private Stream<DevicePoller> pollers() {
        return Stream.concat(stations.values().stream(), gateways.values().stream())
                .map(ServedDevice::poller);
    }
}
