package io.headroom.scada.internal.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.engine.testing.TestRecords;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.schemas.Ack;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Baseline;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.Telemetry;
import io.headroom.settings.testing.TestFleets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests a bridge's decisions for a basin whose band is ±0.10 m, with start and stop levels of ±0.05 m. The pumps obey
 * at once.
 */
class StationHandlerTest {
    private static final Instant START = Instant.parse("2024-05-25T00:00:00Z");

    @TempDir
    Path dir;

    private final List<SpecificRecord> sent = new ArrayList<>();
    private final Map<String, TagSample> samples = new HashMap<>();
    private Asset asset = TestFleets.read(TestFleets.smallPool()).asset("s01");
    private Safeguards safeguards = new Safeguards(Double.NaN, Double.NaN, 3, 0, 120, 60, 10);
    private StationHandler station;
    private Instant now = START;
    private boolean isPipelineAlive = true;
    private boolean obeys = true;

    @BeforeEach
    void start() {
        Map.of("level_m", 0.0, "manual", 0.0, "pumps.1.mode", 0.0, "pumps.2.mode", 0.0)
                .forEach((tag, value) -> samples.put(tag, TagSample.of(value)));
        restart();
    }

    @Test
    void repeatsAndOlderCommandsAreDroppedAlsoAfterARestart() {
        sendCommand(5, "10", 600);
        assertThat(cycleAt(1)).isEqualTo("10");
        restart();
        sendCommand(5, "11", 600);
        sendCommand(4, "00", 600);
        assertThat(cycleAt(2)).isEqualTo("10");
        assertThat(acks()).containsExactly("5 APPLIED");
    }

    @Test
    void anExpiredOrInvalidCommandIsAcknowledgedAndNeverWritten() {
        cycleAt(100);
        sendCommand(1, "11", 100);
        station.onRecord(
                Command.newBuilder(commandOf(2, "11", 600))
                        .setPumps(Map.of("1", "turbo", "2", "on"))
                        .build(),
                now);
        station.onRecord(
                Command.newBuilder(commandOf(Long.MAX_VALUE, "11", 90_000))
                        .setTime(START.plusSeconds(86_400))
                        .build(),
                now);
        assertThat(cycleAt(101)).isEqualTo("00");
        sendCommand(3, "01", 600);
        assertThat(cycleAt(102)).isEqualTo("01");
        assertThat(acks()).containsExactly("1 EXPIRED", "2 REFUSED", Long.MAX_VALUE + " REFUSED", "3 APPLIED");
    }

    @Test
    void theFallbackGoesFromCommandToPlanToLevelControlAndEndsWithANewCommand() {
        station.onRecord(plan("00", "10", "00", "00"), now);
        sendCommand(1, "00", 600);
        cycleAt(1);
        isPipelineAlive = false;
        restart();
        assertThat(cycleAt(300)).isEqualTo("00");
        assertThat(cycleAt(900)).isEqualTo("10");
        assertThat(cycleAt(1_800)).isEqualTo("00");
        assertThat(alarms(AlarmKind.FALLBACK)).hasSize(1);
        setLevel(0.051);
        assertThat(cycleAt(2_000)).isEqualTo("11");
        setLevel(-0.04);
        assertThat(cycleAt(2_100)).isEqualTo("11");
        setLevel(-0.051);
        assertThat(cycleAt(5_100)).isEqualTo("00");
        isPipelineAlive = true;
        sendCommand(2, "01", 6_000);
        assertThat(cycleAt(5_101)).isEqualTo("01");
    }

    @Test
    void aPlanThatTheLevelHasLeftIsNotFollowedAgain() {
        isPipelineAlive = false;
        station.onRecord(plan("00", "10"), now);
        setLevel(0.03);
        cycleAt(10);
        setLevel(0);
        assertThat(cycleAt(900)).isEqualTo("00");
    }

    @ParameterizedTest
    @CsvSource({"00, 0.06", "10, 0"})
    void inSilenceACommandNeverDrainsLessThanLevelControl(String pumps, double levelM) {
        setLevel(levelM);
        sendCommand(1, pumps, 1_200);
        assertThat(cycleAt(600)).isEqualTo(pumps);
        isPipelineAlive = false;
        assertThat(cycleAt(660)).isEqualTo(pumps);
        assertThat(cycleAt(661)).isEqualTo("11");
    }

    @Test
    void highWaterAndDryRunningOverruleACommand() {
        sendCommand(1, "00", 9_000);
        setLevel(0.091);
        assertThat(cycleAt(1)).isEqualTo("11");
        setLevel(0.075);
        assertThat(cycleAt(2)).isEqualTo("11");
        setLevel(0.069);
        assertThat(cycleAt(3)).isEqualTo("00");
        sendCommand(2, "11", 9_000);
        setLevel(-0.121);
        assertThat(cycleAt(4)).isEqualTo("00");
        assertThat(acks()).containsExactly("1 REFUSED", "1 APPLIED", "2 REFUSED");
        assertThat(alarms(AlarmKind.INTERLOCK)).hasSize(2);
    }

    @Test
    void startsAreCountedAcrossARestartButHighWaterStillStartsAPump() {
        for (int i = 1; i <= 6; i++) {
            sendCommand(i, i % 2 == 1 ? "10" : "00", 9_000);
            cycleAt(i);
        }
        restart();
        sendCommand(7, "10", 9_000);
        assertThat(cycleAt(3_600)).isEqualTo("00");
        setLevel(0.1);
        assertThat(cycleAt(3_600)).isEqualTo("11");
    }

    @Test
    void startsAreStaggeredAndTheCommandCountsAsAppliedOnceAllAreWritten() {
        safeguards = Safeguards.DEFAULTS;
        restart();
        sendCommand(1, "11", 600);
        assertThat(cycleAt(1)).isEqualTo("10");
        assertThat(cycleAt(5)).isEqualTo("10");
        assertThat(acks()).isEmpty();
        assertThat(cycleAt(6)).isEqualTo("11");
        assertThat(acks()).containsExactly("1 APPLIED");
    }

    @Test
    void aFailedOuterGaugeOrFaultTagNeverHoldsThePumpsOffAtHighWater() {
        setLevel(0.2);
        samples.put("outer_level_m", TagSample.of(30));
        sendCommand(1, "11", 9_000);
        assertThat(cycleAt(1)).isEqualTo("11");
        sendCommand(2, "00", 9_000);
        assertThat(cycleAt(2)).isEqualTo("none");
        samples.put("outer_level_m", TagSample.of(2));
        assertThat(cycleAt(3)).isEqualTo("11");
        samples.put("pumps.1.fault", TagSample.bad("is not reported"));
        assertThat(cycleAt(4)).isEqualTo("none");
        assertThat(alarms(AlarmKind.INTERLOCK)).hasSize(1);
    }

    @Test
    void anOverrideThatNoWorkerCarriesOutDoesNotReviveTheMarketsCommand() {
        sendCommand(1, "00", 1_200);
        cycleAt(1);
        isPipelineAlive = false;
        setLevel(0.06);
        assertThat(cycleAt(100)).isEqualTo("11");
        Instant until = now.plusSeconds(600);
        station.onRecord(
                Control.newBuilder()
                        .setAssetId("s01")
                        .setTime(now)
                        .setBy("operator")
                        .setOverrideUntil(until)
                        .setDirective(new Directive(DirectiveKind.OVERRIDE, now, "operator", until, null, List.of()))
                        .build(),
                now);
        assertThat(cycleAt(101)).isEqualTo("none");
    }

    @Test
    void aPumpThatDoesNotFollowIsAMismatch() {
        obeys = false;
        sendCommand(1, "10", 600);
        cycleAt(1);
        cycleAt(62);
        assertThat(acks()).containsExactly("1 APPLIED", "1 MISMATCH");
        assertThat(alarms(AlarmKind.NOT_FOLLOWING)).hasSize(1);
    }

    @Test
    void shadowManualReleaseAndHandBackWriteNothingEvenAtHighWater() {
        setLevel(0.2);
        sendCommand(1, "11", 9_000);
        samples.put("manual", TagSample.of(1));
        assertThat(cycleAt(1)).isEqualTo("none");
        assertThat(lastReading().getManual()).isTrue();
        samples.put("manual", TagSample.of(0));
        station.onRecord(
                Command.newBuilder(commandOf(2, "11", 10)).setRelease(true).build(), now);
        assertThat(cycleAt(20)).isEqualTo("none");
        sendCommand(3, "11", 9_000);
        station.onRecord(
                Control.newBuilder()
                        .setAssetId("s01")
                        .setTime(now)
                        .setBy("operator")
                        .setHandedBack(true)
                        .build(),
                now);
        assertThat(cycleAt(21)).isEqualTo("none");
        restart();
        assertThat(cycleAt(22)).isEqualTo("none");
        asset = TestFleets.read(TestFleets.smallPool(), "assets.*.mode=shadow").asset("s02");
        restart();
        assertThat(cycleAt(23)).isEqualTo("none");
    }

    @Test
    void badImpossibleAndStuckReadingsAreMarkedAndHandThePlantBack() {
        sendCommand(1, "10", 90_000);
        for (TagSample level : List.of(TagSample.bad("has the status Bad_SensorFailure"), TagSample.of(32.767))) {
            samples.put("level_m", level);
            assertThat(cycleAt(now.getEpochSecond() - START.getEpochSecond() + 10))
                    .isEqualTo("none");
            assertThat(lastReading().getLevelM()).isNull();
            assertThat(lastReading().getFaults()).singleElement().asString().startsWith("level_m ");
        }
        setLevel(0.01);
        List<String> written = IntStream.rangeClosed(1, 14)
                .mapToObj(step -> cycleAt(600L * step))
                .toList();
        assertThat(written.subList(0, 12)).containsOnly("10");
        assertThat(written).endsWith("none");
        assertThat(lastReading().getFaults()).containsExactly("level_m is stuck");
    }

    @Test
    void noRandomCommandsBreakAnInterlock() {
        var random = new Random(7);
        safeguards = Safeguards.DEFAULTS;
        restart();
        List<Long> starts = new ArrayList<>();
        String before = "00";
        double levelM = 0;
        for (long second = 1; second < 200_000; second += 1 + random.nextInt(60)) {
            levelM = Math.max(-0.15, Math.min(0.085, levelM + 0.01 * random.nextGaussian()));
            setLevel(levelM);
            isPipelineAlive = random.nextInt(4) > 0;
            sendCommand(second, List.of("00", "01", "10", "11").get(random.nextInt(4)), second + random.nextInt(100));
            String pumps = cycleAt(second);
            assertThat(levelM > -0.12 || pumps.equals("00")).isTrue();
            assertThat(before + pumps).isNotEqualTo("0011");
            if (before.charAt(0) == '0' && pumps.charAt(0) == '1') {
                starts.add(second);
            }
            before = pumps;
        }
        assertThat(starts).hasSizeGreaterThan(100);
        IntStream.range(6, starts.size())
                .forEach(i -> assertThat(starts.get(i) - starts.get(i - 6)).isGreaterThanOrEqualTo(3_600));
    }

    private void restart() {
        station = new StationHandler(asset, safeguards, dir, now, sent::add);
    }

    private void setLevel(double levelM) {
        samples.put("level_m", TagSample.of(levelM));
    }

    /**
     * Runs one poll cycle at that second. Returns the mode written to each pump as a digit, or "none" if nothing is
     * written.
     */
    private String cycleAt(long second) {
        now = START.plusSeconds(second);
        if (isPipelineAlive) {
            station.onRecord(
                    new Baseline(TestFleets.SMALL_POOL_ID, now, second, 0.0, 0.0, null, Map.of(), List.of()), now);
        }
        station.onSamples(samples, false, now);
        Optional<Map<String, Double>> wanted = station.decideWrites(now);
        wanted.ifPresent(tags -> {
            station.onWritten(now);
            tags.forEach((tag, value) -> samples.put(tag.replace("command", "mode"), TagSample.of(obeys ? value : 0)));
        });
        station.onCycleEnd(now);
        return wanted.map(tags -> "%.0f%.0f".formatted(tags.get("pumps.1.command"), tags.get("pumps.2.command")))
                .orElse("none");
    }

    private void sendCommand(long sequence, String pumps, long expiresS) {
        station.onRecord(commandOf(sequence, pumps, expiresS), now);
    }

    private Command commandOf(long sequence, String pumps, long expiresS) {
        return new Command(
                "c" + sequence,
                asset.id(),
                sequence,
                now,
                START.plusSeconds(expiresS),
                "test",
                Map.of("1", modes(pumps).get(0), "2", modes(pumps).get(1)),
                0.0,
                0.0,
                0.0,
                true,
                false,
                Map.of());
    }

    private static Plan plan(String... steps) {
        return new Plan(
                "s01",
                1L,
                START,
                0.0,
                List.of("1", "2"),
                IntStream.range(0, steps.length)
                        .mapToObj(i -> new PlanStep(
                                START.plusSeconds(900L * i),
                                0.0,
                                0.0,
                                0.0,
                                modes(steps[i]),
                                50.0,
                                0.0,
                                BindingLimit.NONE,
                                Map.of()))
                        .toList(),
                0.0,
                "level_m",
                "");
    }

    private static List<String> modes(String digits) {
        return digits.chars().mapToObj(digit -> digit == '1' ? "on" : "off").toList();
    }

    private List<String> acks() {
        return TestRecords.ofType(sent, Ack.class).stream()
                .map(ack -> ack.getSequence() + " " + ack.getStatus())
                .toList();
    }

    private List<Alarm> alarms(AlarmKind kind) {
        return TestRecords.ofType(sent, Alarm.class).stream()
                .filter(alarm -> alarm.getKind() == kind)
                .toList();
    }

    private Telemetry lastReading() {
        return TestRecords.ofType(sent, Telemetry.class).stream()
                .reduce((older, newer) -> newer)
                .orElseThrow();
    }
}
