package io.headroom.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.cli.internal.verify.LedgerVerification;
import io.headroom.cli.testing.TestBroker;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.KafkaClients;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Order;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.records.LedgerEntries;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.Replay;
import io.headroom.simulator.internal.replay.ReplayResult;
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
    private final MarketPolicy marketPolicy = scenario.policy(Strategy.ALL_MARKETS);
    private final Semaphore drillsTurn = new Semaphore(0);
    private final Semaphore worldsTurn = new Semaphore(0);
    private FleetIndex fleet;
    private DrillProcesses drillProcesses;
    private DrillWorld drillWorld;
    private CompletableFuture<ReplayResult> replay;

    private interface DrillAction {
        void run() throws Exception;
    }

    @Test
    void nothingIsLostOrDoubled(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path dir) throws Exception {
        // With little to pump, the pool always has a downward bid.
        Path fleet = Files.writeString(
                dir.resolve("fleet.yaml"),
                Files.readString(TestFleets.smallPool()).replace("catchment_ha: 2300", "catchment_ha: 300"));
        this.fleet = TestFleets.read(fleet);
        try (var started = new DrillProcesses(dir, fleet, marketPolicy)) {
            drillProcesses = started;
            drillProcesses.startAll();
            try (var opened = new DrillWorld(this.fleet, scenario, drillProcesses.kafka, dir)) {
                drillWorld = opened;
                drillWorld.betweenTicks = () -> {
                    drillsTurn.release();
                    worldsTurn.acquireUninterruptibly();
                };
                replay = CompletableFuture.supplyAsync(() -> Replay.run(
                        this.fleet, marketPolicy, scenario, drillWorld, drillWorld, true, Replay.Listener.NONE));
                drillsTurn.acquire();
                injectAllFaults();
            }
        }
    }

    private void injectAllFaults() throws Exception {
        for (String name : List.of(DrillProcesses.BROKER, DrillProcesses.JOB_MANAGER, DrillProcesses.TASK_MANAGER)) {
            inject("kill -9 of the " + name, () -> drillProcesses.kill(name), () -> drillProcesses.start(name));
        }
        for (String name : DrillProcesses.WORKERS) {
            // The killed worker stays down until the other worker has taken over.
            inject("kill -9 of " + name, () -> drillProcesses.kill(name), () -> {});
            drillProcesses.start(name);
            playUntil(drillProcesses::areWorkersUp);
        }
        inject(
                "restart of the broker",
                () -> drillProcesses.stop(DrillProcesses.BROKER),
                () -> drillProcesses.start(DrillProcesses.BROKER));
        inject("unreadable records", this::postJunk, () -> {});
        for (Duration error : List.of(Duration.ofHours(1), Duration.ofMinutes(-10))) {
            inject(
                    "clock off by %d minutes for 4 s".formatted(error.toMinutes()),
                    () -> drillWorld.clockError = error,
                    () -> {
                        playFor(Duration.ofMinutes(2));
                        drillWorld.clockError = Duration.ZERO;
                    });
        }
        playFor(Duration.ofMinutes(30));
        assertNothingLostOrDoubled();
        assertThat(read(Topic.DEAD_LETTERS, DeadLetter.class).stream()
                        .map(dead -> dead.getTopic() + "/" + dead.getPartition() + "/" + dead.getOffset())
                        .distinct())
                .hasSize(JUNK_RECORDS * JUNKED.size());
    }

    private void inject(String name, DrillAction harm, DrillAction mend) throws Exception {
        drillWorld.minute = IDLE_MINUTE;
        playUntil(() -> minuteOfQuarter() == 11
                && drillWorld.bidKw(drillWorld.now) != 0
                && drillWorld.bidKw(drillWorld.now.plusSeconds(Quarters.SECONDS)) != 0);
        drillWorld.minute = FAULT_MINUTE;
        drillWorld.isActivating = true;
        playUntil(() -> minuteOfQuarter() >= 13 && drillWorld.followsSetpoint() && drillWorld.isUpToDate());
        long quarter = Quarters.of(drillWorld.now);
        long startNanos = System.nanoTime();
        harm.run();
        mend.run();
        // Only a setpoint that was sent after the fault counts.
        playFor(Duration.ofMinutes(1));
        playUntil(drillWorld::followsSetpoint);
        double followsS = (System.nanoTime() - startNanos) / 1e9;
        playUntil(() -> Quarters.of(drillWorld.now) > quarter && drillWorld.isUpToDate());
        System.out.printf(
                "%-36s setpoints followed after %4.1f s, plans and ledger after %4.1f s%n",
                name + ":", followsS, (System.nanoTime() - startNanos) / 1e9);
        drillWorld.isActivating = false;
        drillWorld.minute = IDLE_MINUTE;
    }

    private void assertNothingLostOrDoubled() {
        LedgerVerification ledgerVerification = await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> LedgerVerification.run(fleet, marketPolicy, drillProcesses.kafka, Duration.ofDays(1)),
                        found -> found.differing().isEmpty());
        assertThat(ledgerVerification.entries())
                .isEqualTo((fleet.definition().assets().size() + 1)
                        * (Quarters.of(ledgerVerification.to()) - scenario.firstQuarter()));
        List<LedgerEntry> ledger = read(Topic.LEDGER, LedgerEntry.class);
        assertThat(ledger)
                .anyMatch(entry -> entry.getAfrrDeliveredWh() != 0)
                .extracting(entry -> Topic.LEDGER.keyOf(entry) + entry.getRevision())
                .doesNotHaveDuplicates();
        for (Asset asset : fleet.definition().assets()) {
            long bookedWh = ledger.stream()
                    .filter(entry -> asset.id().equals(entry.getAssetId())
                            && entry.getStart().isBefore(ledgerVerification.to()))
                    .collect(Collectors.toMap(LedgerEntry::getStart, entry -> entry, LedgerEntries::latestRevision))
                    .values()
                    .stream()
                    .mapToLong(LedgerEntry::getMeteredWh)
                    .sum();
            assertThat(drillWorld.readings)
                    .filteredOn(reading -> reading.getAssetId().equals(asset.id())
                            && reading.getTime().equals(ledgerVerification.to()))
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
        List<Ack> acks = drillWorld.acks.stream()
                .filter(ack -> ack.getStatus() == AckStatus.APPLIED)
                .toList();
        assertThat(acks).isNotEmpty().allSatisfy(ack -> {
            Command command = drillWorld.commands.get(ack.getCommandId());
            assertThat(command.getRelease() || ack.getTime().isBefore(command.getExpiresAt()))
                    .as("%s had not expired", ack)
                    .isTrue();
            assertThat(applied.merge(ack.getAssetId(), ack.getSequence(), Math::max))
                    .as("%s had not been overtaken", ack)
                    .isEqualTo(ack.getSequence());
        });
        System.out.printf(
                "%,d ledger entries match; none of %d orders and %d bid messages is doubled; none of %,d applied commands was stale%n",
                ledgerVerification.entries(), orders.size(), bids.size(), acks.size());
    }

    private void postJunk() {
        var random = new Random(1);
        KafkaClients.sendAndWait(
                drillProcesses.kafka,
                JUNKED.stream()
                        .flatMap(topic -> IntStream.range(0, JUNK_RECORDS).mapToObj(i -> {
                            byte[] bytes = new byte[random.nextInt(200)];
                            random.nextBytes(bytes);
                            return new RawRecord(
                                    topic.topicName(),
                                    -1,
                                    -1,
                                    (i % 2 == 0 ? PipelineRig.POOL : "s0" + i % 10).getBytes(StandardCharsets.UTF_8),
                                    bytes);
                        }))
                        .toList());
    }

    private void playFor(Duration period) throws InterruptedException {
        Instant until = drillWorld.now.plus(period);
        playUntil(() -> !drillWorld.now.isBefore(until));
    }

    /** Plays until the condition holds. The replay has its own thread, which takes turns with the test's thread. */
    private void playUntil(BooleanSupplier isDone) throws InterruptedException {
        for (long untilNanos = System.nanoTime() + Duration.ofMinutes(4).toNanos(); !isDone.getAsBoolean(); ) {
            assertThat(System.nanoTime())
                    .as("it is still waiting at %s", drillWorld.now)
                    .isLessThan(untilNanos);
            drillProcesses.requireAllAlive();
            worldsTurn.release();
            while (!drillsTurn.tryAcquire(1, TimeUnit.SECONDS)) {
                assertThat(replay).isNotDone();
            }
        }
    }

    private long minuteOfQuarter() {
        return drillWorld.now.getEpochSecond() % Quarters.SECONDS / 60;
    }

    private <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        return new TestBroker(drillProcesses.kafka, () -> {}).read(topic, type);
    }
}
