package io.headroom.cli.faults;

import static org.awaitility.Awaitility.await;

import io.headroom.cli.internal.stack.Ports;
import io.headroom.cli.internal.wire.WiredPlants;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.clock.LiveClock;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.uplink.Outbox;
import io.headroom.engine.internal.uplink.TopicFollower;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Ack;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Order;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.simulator.internal.replay.FieldLink;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The fault drill's simulated world. It carries a replay's records to a live pipeline and back, without lock step. The
 * plants sit behind the real bridge, on Modbus. The drill chooses the setpoints, and live ticks replace the replay's.
 */
final class DrillWorld implements Bus, FieldLink, AutoCloseable {
    private static final Duration TICK_EVERY = Duration.ofMillis(250);
    private static final Set<Topic> SUBSCRIBED = EnumSet.of(
            Topic.COMMANDS,
            Topic.PLANS,
            Topic.LADDERS,
            Topic.BASELINES,
            Topic.DELIVERIES,
            Topic.ORDERS,
            Topic.BIDS,
            Topic.LEDGER);

    final Map<String, Command> commands = new HashMap<>();
    final List<Ack> acks = new ArrayList<>();
    final List<Telemetry> readings = new ArrayList<>();

    /** The real time that one simulated minute takes. */
    Duration minute = Duration.ofSeconds(1);

    /** The offset that is added to every tick, to simulate a wrong clock. */
    Duration clockError = Duration.ZERO;

    boolean isActivating;

    /** Called between ticks. */
    Runnable betweenTicks = () -> {};

    Instant now;

    private final FleetIndex fleet;
    private final WiredPlants plants;
    private final Outbox outbox;
    private final TopicFollower topicFollower;

    private final Queue<SpecificRecord> arrivals = new ConcurrentLinkedQueue<>();
    private final Map<LocalDate, BidMessage> bids = new HashMap<>();
    private final Map<String, Ladder> ladders = new HashMap<>();
    private final List<SpecificRecord> received = new ArrayList<>();
    private Baseline baseline;
    private Instant deliveryAt = Instant.EPOCH;
    private long bookedQuarter;
    private double setpointKw;

    DrillWorld(FleetIndex fleet, Scenario scenario, KafkaConnection kafka, Path dir) {
        this.fleet = fleet;
        now = scenario.start();
        plants = new WiredPlants(
                fleet, scenario, OptionalInt.of(Ports.findFree()), OptionalInt.empty(), 60, dir.resolve("bridge"));
        outbox = new Outbox(kafka, Set.of(), dir.resolve("spool"), 1L << 30, line -> {});
        topicFollower = new TopicFollower(
                kafka,
                SUBSCRIBED.stream().collect(Collectors.toMap(topic -> topic, topic -> Duration.ofDays(1))),
                arrivals::add);
    }

    /** The power of the larger bid in force at that time; upward is positive. */
    double bidKw(Instant time) {
        BidMessage message = bids.get(fleet.market().dayOf(time));
        List<AfrrOffer> offers =
                message == null ? List.of() : AfrrOffer.inQuarter(message, Quarters.start(Quarters.of(time)));
        return AfrrOffer.largerSideKw(offers);
    }

    /** Whether this minute's setpoint has been answered, with every asset in the pool. */
    boolean followsSetpoint() {
        return baseline != null
                && setpointKw != 0
                && baseline.getTime().equals(now)
                && Math.abs(baseline.getSetpointKw() - setpointKw) < 1
                && baseline.getAbsent().isEmpty();
    }

    /**
     * Whether the pipeline is up to date: the ledger has committed the previous quarter-hour and is reporting delivery,
     * and every asset has been planned in the current quarter-hour.
     */
    boolean isUpToDate() {
        return bookedQuarter >= Quarters.of(now) - 1
                && Duration.between(deliveryAt, now).abs().toMinutes() <= 1
                && ladders.values().stream().allMatch(ladder -> Quarters.of(ladder.getTime()) == Quarters.of(now));
    }

    @Override
    public List<SpecificRecord> exchange(List<? extends SpecificRecord> records) {
        records.stream().filter(record -> !(record instanceof Tick)).forEach(outbox);
        for (SpecificRecord record : records) {
            if (record instanceof Activation || (record instanceof Tick tick && tick.getPhase() == Phase.DISPATCH)) {
                long endNanos = System.nanoTime() + minute.toNanos();
                tickUntil(() -> System.nanoTime() > endNanos);
            } else if (record instanceof Tick tick && tick.getPhase() == Phase.TRADE && ladders.isEmpty()) {
                // Wait for the orders of the first day's auction, since the pipeline may still be starting.
                tickUntil(() -> received.stream().anyMatch(Order.class::isInstance));
            }
        }
        List<SpecificRecord> answers = received.stream()
                .filter(record -> record instanceof Order || record instanceof BidMessage)
                .toList();
        received.clear();
        return answers;
    }

    @Override
    public List<SpecificRecord> drain() {
        return List.of();
    }

    @Override
    public Collection<SimulatedPlant> plants() {
        return plants.plants();
    }

    @Override
    public List<SpecificRecord> poll(Instant time) {
        now = time;
        List<SpecificRecord> reports = plants.poll(time);
        acks.addAll(TestRecords.ofType(reports, Ack.class));
        readings.addAll(TestRecords.ofType(reports, Telemetry.class));
        return reports;
    }

    /**
     * The setpoint differs from minute to minute, so that an earlier response cannot be mistaken for the current one.
     */
    @Override
    public Optional<Activation> setpoint(String poolId, Optional<Activation> sent, Instant time) {
        setpointKw = isActivating ? Math.rint(bidKw(time) * (0.15 + 0.01 * (time.getEpochSecond() / 60 % 10))) : 0;
        return plants.setpoint(poolId, Optional.of(new Activation(poolId, time, setpointKw)), time);
    }

    @Override
    public void deliver(List<SpecificRecord> answers, Instant time) {}

    @Override
    public void close() {
        topicFollower.close();
        outbox.close();
        plants.close();
    }

    private void tickUntil(BooleanSupplier isDone) {
        await().atMost(Duration.ofMinutes(4))
                .pollInSameThread()
                .pollDelay(Duration.ofMillis(50))
                .pollInterval(TICK_EVERY)
                .until(() -> {
                    LiveClock.ticks(now.plus(clockError), fleet.poolIds()).forEach(outbox);
                    List<SpecificRecord> fresh = Stream.generate(arrivals::poll)
                            .takeWhile(Objects::nonNull)
                            .toList();
                    fresh.forEach(this::track);
                    plants.deliver(fresh, now);
                    betweenTicks.run();
                    return isDone.getAsBoolean();
                });
    }

    private void track(SpecificRecord record) {
        received.add(record);
        if (record instanceof Command command) {
            commands.putIfAbsent(command.getId(), command);
        } else if (record instanceof BidMessage message) {
            bids.put(message.getDay(), message);
        } else if (record instanceof Ladder ladder) {
            ladders.put(ladder.getAssetId(), ladder);
        } else if (record instanceof LedgerEntry entry && entry.getStart().isBefore(now)) {
            bookedQuarter = Math.max(bookedQuarter, Quarters.of(entry.getStart()));
        } else if (record instanceof Baseline next) {
            baseline = next;
        } else if (record instanceof Delivery delivery) {
            deliveryAt = delivery.getTime();
        }
    }
}
