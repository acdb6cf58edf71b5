package io.headroom.scada.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.testing.TestRecords;
import io.headroom.scada.internal.bridge.Bridge;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Command;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ManualClock;
import io.headroom.simulator.internal.plc.SimulatedBridgeConfig;
import io.headroom.simulator.internal.plc.SimulatedDevice;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.testing.TestScenarios;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Assumptions;

/**
 * Sets up simulated plants and bridges to them, without Kafka. Their clock stands still unless a test moves it, so no
 * command expires and no watchdog fires, however long a test waits for the network.
 */
public final class BridgeFixture implements AutoCloseable {
    public static final FleetIndex FLEET = TestFleets.read(TestFleets.smallPool());
    public static final String SETTINGS =
            "poll_s: 0.1\nsafeguards: {stagger_s: 0, starts_per_hour: 100, report_s: 0.2}";

    /** How long a simulated controller obeys after the last heartbeat. */
    public static final Duration WATCHDOG = Duration.ofSeconds(15);

    /** Only a test that fails waits this long. */
    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    private final Scenario scenario = TestScenarios.wetHours(24);
    private final ManualClock clock = new ManualClock(scenario.start());
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final List<SpecificRecord> sent = new CopyOnWriteArrayList<>();
    private long sequence;

    public ManualClock clock() {
        return clock;
    }

    public SimulatedPlc plc(String assetId) {
        return new SimulatedPlc(new SimulatedPlant(FLEET.asset(assetId), scenario), clock, WATCHDOG);
    }

    /** Runs an installed program and returns what it prints. The test is skipped if the program is missing. */
    public static String runProgram(Object... command) throws IOException {
        Process process = startProgram(command);
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    public static Process startProgram(Object... command) throws IOException {
        Path program = Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(folder -> Path.of(folder, command[0].toString()))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> Assumptions.abort(command[0] + " is not installed"));
        return new ProcessBuilder(
                        Stream.concat(Stream.of(program), Arrays.stream(command).skip(1))
                                .map(Object::toString)
                                .toList())
                .redirectErrorStream(true)
                .start();
    }

    public static void awaitUntil(Callable<Boolean> condition) {
        await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(20)).until(condition);
    }

    public <T extends AutoCloseable> T closeLater(T resource) {
        resources.push(resource);
        return resource;
    }

    /** The settings for these devices of {@link #FLEET}. Files that their entries name lie in the folder. */
    public static BridgeSettings settings(Map<? extends SimulatedDevice, String> entries, Path folder) {
        return BridgeSettings.parse(SimulatedBridgeConfig.bridgeSection(SETTINGS, entries), FLEET, folder);
    }

    public Bridge startBridge(Map<? extends SimulatedDevice, String> entries, Path folder) {
        return startBridge(settings(entries, folder), folder);
    }

    public Bridge startBridge(BridgeSettings settings, Path folder) {
        return closeLater(new Bridge(settings, folder, clock, sent::add));
    }

    /** A command for a station's two pumps, which holds for ten minutes from now. */
    public Command command(String id, String firstMode, String secondMode) {
        Instant now = clock.instant();
        return new Command(
                id + ":" + ++sequence,
                id,
                sequence,
                now,
                now.plusSeconds(600),
                "test",
                Map.of("1", firstMode, "2", secondMode),
                0.0,
                0.0,
                0.0,
                true,
                false,
                Map.of());
    }

    public <T> List<T> sent(Class<T> type) {
        return TestRecords.ofType(sent, type);
    }

    public void awaitReading(Predicate<Telemetry> check) {
        awaitUntil(() -> sent(Telemetry.class).stream()
                .reduce((older, newer) -> newer)
                .filter(check)
                .isPresent());
    }

    public void awaitAlarm(AlarmKind kind, String pattern) {
        await().atMost(TIMEOUT)
                .untilAsserted(() -> assertThat(sent(Alarm.class))
                        .anyMatch(alarm ->
                                alarm.getKind() == kind && alarm.getMessage().matches("(?s).*(" + pattern + ").*")));
    }

    @Override
    public void close() throws Exception {
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
    }
}
