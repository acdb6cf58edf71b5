package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.Rig;
import io.headroom.cli.internal.verify.Recount;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.Clients;
import io.headroom.engine.internal.stage.Letter;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Order;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Outcome;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Injects one fault after another into a pipeline of separate processes, each during an activation and just before a
 * quarter-hour ends. It prints how long control was lost, and checks the ledger. The build does not run it:
 * docs/operations.md says how to.
 */
class FaultDrill {
    /** During a fault, simulated time runs at 30 times real time, so that each outage spans gate closures and bids. */
    private static final Duration FAULT_MINUTE = Duration.ofSeconds(2);

    private static final Duration IDLE_MINUTE = Duration.ofMillis(600);
    private static final int JUNK_RECORDS = 2_000;
    private static final List<Topic> JUNKED = List.of(
            Topic.ACTIVATIONS,
            Topic.TELEMETRY,
            Topic.CLOCK,
            Topic.TRIGGERS,
            Topic.LADDERS,
            Topic.COMMANDS,
            Topic.BASELINES);

    private final Scenario scenario = TestScenarios.wetHours(24);
    private final Policy policy = scenario.policy(Strategy.ALL_MARKETS);
    private final Semaphore drillsTurn = new Semaphore(0);
    private final Semaphore worldsTurn = new Semaphore(0);
    private Roster roster;
    private Processes processes;
    private World world;
    private CompletableFuture<Outcome> replay;

    private interface Deed {
        void run() throws Exception;
    }

    @Test
    void nothingIsLostOrDoubled(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path dir) throws Exception {
        // With little to pump, the pool always has a downward bid.
        Path fleet = Files.writeString(
                dir.resolve("fleet.yaml"),
                Files.readString(TestFleets.smallPool()).replace("catchment_ha: 2300", "catchment_ha: 300"));
        roster = TestFleets.read(fleet);
        try (var started = new Processes(dir, fleet, policy)) {
            processes = started;
            processes.startAll();
            try (var opened = new World(roster, scenario, processes.brokers, dir)) {
                world = opened;
                world.watch = () -> {
                    drillsTurn.release();
                    worldsTurn.acquireUninterruptibly();
                };
                replay = CompletableFuture.supplyAsync(
                        () -> Replay.run(roster, policy, scenario, world, world, true, Replay.Watcher.NONE));
                drillsTurn.acquire();
                faults();
            }
        }
    }

    private void faults() throws Exception {
        for (String name : List.of(Processes.BROKER, Processes.JOB_MANAGER, Processes.TASK_MANAGER)) {
            fault("kill -9 of the " + name, () -> processes.kill(name), () -> processes.start(name));
        }
        for (String name : Processes.WORKERS) {
            // The killed worker stays down until the other worker has taken over.
            fault("kill -9 of " + name, () -> processes.kill(name), () -> {});
            processes.start(name);
            playUntil(processes::areWorkersUp);
        }
        fault("restart of the broker", () -> processes.stop(Processes.BROKER), () -> processes.start(Processes.BROKER));
        fault("unreadable records", this::postJunk, () -> {});
        for (Duration error : List.of(Duration.ofHours(1), Duration.ofMinutes(-10))) {
            fault(
                    "clock off by %d minutes for 4 s".formatted(error.toMinutes()),
                    () -> world.clockError = error,
                    () -> {
                        playFor(Duration.ofMinutes(2));
                        world.clockError = Duration.ZERO;
                    });
        }
        playFor(Duration.ofMinutes(30));
        check();
        assertThat(read(Topic.DEAD_LETTERS, DeadLetter.class).stream()
                        .map(dead -> dead.getTopic() + "/" + dead.getPartition() + "/" + dead.getOffset())
                        .distinct())
                .hasSize(JUNK_RECORDS * JUNKED.size());
    }

    private void fault(String name, Deed harm, Deed mend) throws Exception {
        world.minute = IDLE_MINUTE;
        playUntil(() -> minuteOfQuarter() == 11
                && world.bidKw(world.now) != 0
                && world.bidKw(world.now.plusSeconds(Quarters.SECONDS)) != 0);
        world.minute = FAULT_MINUTE;
        world.isActivating = true;
        playUntil(() -> minuteOfQuarter() >= 13 && world.follows() && world.isWhole());
        long quarter = Quarters.of(world.now);
        long startNanos = System.nanoTime();
        harm.run();
        mend.run();
        // Only a setpoint that was sent after the fault counts.
        playFor(Duration.ofMinutes(1));
        playUntil(world::follows);
        double followsS = (System.nanoTime() - startNanos) / 1e9;
        playUntil(() -> Quarters.of(world.now) > quarter && world.isWhole());
        System.out.printf(
                "%-36s setpoints followed after %4.1f s, plans and ledger after %4.1f s%n",
                name + ":", followsS, (System.nanoTime() - startNanos) / 1e9);
        world.isActivating = false;
        world.minute = IDLE_MINUTE;
    }

    private void check() {
        Recount recount = await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> Recount.of(roster, policy, processes.brokers, Duration.ofDays(1)),
                        found -> found.differing().isEmpty());
        assertThat(recount.entries())
                .isEqualTo(
                        (roster.fleet().assets().size() + 1) * (Quarters.of(recount.to()) - scenario.firstQuarter()));
        List<LedgerEntry> ledger = read(Topic.LEDGER, LedgerEntry.class);
        assertThat(ledger)
                .anyMatch(entry -> entry.getAfrrDeliveredWh() != 0)
                .extracting(entry -> Topic.LEDGER.keyOf(entry) + entry.getRevision())
                .doesNotHaveDuplicates();
        for (Asset asset : roster.fleet().assets()) {
            long bookedWh = ledger.stream()
                    .filter(entry -> asset.id().equals(entry.getAssetId())
                            && entry.getStart().isBefore(recount.to()))
                    .collect(Collectors.toMap(LedgerEntry::getStart, entry -> entry, Entries::later))
                    .values()
                    .stream()
                    .mapToLong(LedgerEntry::getMeteredWh)
                    .sum();
            assertThat(world.readings)
                    .filteredOn(reading -> reading.getAssetId().equals(asset.id())
                            && reading.getTime().equals(recount.to()))
                    .first()
                    .satisfies(reading -> assertThat(bookedWh)
                            .as("the books against the plant's own meter")
                            .isCloseTo(reading.getMeterWh(), within(20L)));
        }
        List<Order> orders = read(Topic.ORDERS, Order.class);
        assertThat(orders).extracting(Order::getId).isNotEmpty().doesNotHaveDuplicates();
        List<BidMessage> bids = read(Topic.BIDS, BidMessage.class);
        assertThat(bids)
                .extracting(message -> message.getDay() + "/" + message.getRevision())
                .isNotEmpty()
                .doesNotHaveDuplicates();
        Map<String, Long> applied = new HashMap<>();
        List<Ack> acks = world.acks.stream()
                .filter(ack -> ack.getStatus() == AckStatus.APPLIED)
                .toList();
        assertThat(acks).isNotEmpty().allSatisfy(ack -> {
            Command command = world.commands.get(ack.getCommandId());
            assertThat(command.getRelease() || ack.getTime().isBefore(command.getExpiresAt()))
                    .as("%s had not expired", ack)
                    .isTrue();
            assertThat(applied.merge(ack.getAssetId(), ack.getSequence(), Math::max))
                    .as("%s had not been overtaken", ack)
                    .isEqualTo(ack.getSequence());
        });
        System.out.printf(
                "%,d ledger entries match; none of %d orders and %d bid messages is doubled; none of %,d applied commands was stale%n",
                recount.entries(), orders.size(), bids.size(), acks.size());
    }

    private void postJunk() {
        var random = new Random(1);
        Clients.postAll(
                processes.brokers,
                JUNKED.stream()
                        .flatMap(topic -> IntStream.range(0, JUNK_RECORDS).mapToObj(i -> {
                            byte[] bytes = new byte[random.nextInt(200)];
                            random.nextBytes(bytes);
                            return new Letter(
                                    topic.topicName(),
                                    -1,
                                    -1,
                                    (i % 2 == 0 ? Rig.POOL : "s0" + i % 10).getBytes(StandardCharsets.UTF_8),
                                    bytes);
                        }))
                        .toList());
    }

    private void playFor(Duration period) throws InterruptedException {
        Instant until = world.now.plus(period);
        playUntil(() -> !world.now.isBefore(until));
    }

    /** Plays until the condition holds. The replay has its own thread, which takes turns with the test's thread. */
    private void playUntil(BooleanSupplier isDone) throws InterruptedException {
        for (long untilNanos = System.nanoTime() + Duration.ofMinutes(4).toNanos(); !isDone.getAsBoolean(); ) {
            assertThat(System.nanoTime())
                    .as("it is still waiting at %s", world.now)
                    .isLessThan(untilNanos);
            processes.requireAllAlive();
            worldsTurn.release();
            while (!drillsTurn.tryAcquire(1, TimeUnit.SECONDS)) {
                assertThat(replay).isNotDone();
            }
        }
    }

    private long minuteOfQuarter() {
        return world.now.getEpochSecond() % Quarters.SECONDS / 60;
    }

    private <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        return new TestBroker(processes.brokers, () -> {}).read(topic, type);
    }
}
