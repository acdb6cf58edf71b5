package io.headroom.scada.internal.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.Actuator;
import io.headroom.scada.internal.protocol.TagSample;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Command;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import io.headroom.settings.testing.TestFleets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bridge's fallback for plants that are not basins. The pipeline is silent but for the commands that a test sends. */
class FallbackOfOtherKindsTest {
    private static final Instant START = Instant.parse("2024-05-25T00:00:00Z");

    /** Stands for a poll that writes nothing, which leaves the plant to its own controller. */
    private static final double HANDED_BACK = -1;

    @TempDir
    Path dir;

    private final List<SpecificRecord> sent = new ArrayList<>();
    private final Map<String, TagSample> samples = new HashMap<>();
    private Asset asset;
    private StationHandler station;

    /** The band is 60 to 85 °C. The thermostat switches on below 60.2 °C and off at 62.2 °C. The heater has ten steps. */
    @Nested
    class OfABoiler {
        @BeforeEach
        void start() {
            // These limits are meant for basins, and a configuration may give them for all plants at once.
            open("dairy-boiler", new Safeguards(0.09, -0.12, 6, 5, 120, 60, 10));
            samples.put("heaters.heater.mode", TagSample.of(0));
        }

        @Test
        void theLastCommandThenTheLastPlanThenTheThermostatSteers() {
            station.onRecord(plan(70, List.of(List.of("30%"), List.of("50%")), 0), START);
            command(1, 0, Map.of("heater", "20%"), 0);

            assertThat(heaterStepAt(300, 70)).isEqualTo(2);
            assertThat(heaterStepAt(600, 70)).isEqualTo(3);
            assertThat(heaterStepAt(900, 70)).isEqualTo(5);
            assertThat(heaterStepAt(1_800, 70)).isZero();
            assertThat(heaterStepAt(2_000, 60.1)).isEqualTo(10);
            assertThat(heaterStepAt(2_100, 62.1)).isEqualTo(10);
            assertThat(heaterStepAt(2_200, 62.3)).isZero();
            assertThat(fallbackAlarms()).singleElement().asString().endsWith("the plant's thermostat");
        }

        @Test
        void neitherCommandNorPlanKeepsTheHeaterOffInAColdTank() {
            station.onRecord(plan(60.1, List.of(List.of("off")), 0), START);
            command(1, 0, Map.of("heater", "off"), 0);

            assertThat(heaterStepAt(60, 60.1))
                    .as("the pipeline is not yet silent")
                    .isZero();
            assertThat(heaterStepAt(61, 60.1)).isEqualTo(10);
            assertThat(heaterStepAt(700, 60.1)).isEqualTo(10);
            assertThat(acks()).extracting(Ack::getStatus).containsExactly(AckStatus.APPLIED, AckStatus.REFUSED);
        }

        @Test
        void aPlanThatTheTemperatureHasLeftIsNotFollowedAgain() {
            station.onRecord(plan(70, List.of(List.of("100%"), List.of("100%")), 0), START);

            assertThat(heaterStepAt(100, 70)).isEqualTo(10);
            assertThat(heaterStepAt(200, 75)).isZero();
            assertThat(heaterStepAt(900, 70)).isZero();
        }

        @Test
        void wellOutsideItsBandTheBoilerIsLeftToItsOwnController() {
            command(1, 0, Map.of("heater", "100%"), 0);

            assertThat(heaterStepAt(1, 85.6)).isEqualTo(HANDED_BACK);
            assertThat(heaterStepAt(2, 59.4)).isEqualTo(HANDED_BACK);
            assertThat(acks())
                    .singleElement()
                    .extracting(Ack::getDetail)
                    .asString()
                    .startsWith("the temperature is well outside");
        }

        @Test
        void theHeaterMayStartMoreOftenThanAPump() {
            for (int second = 1; second <= 20; second++) {
                command(second, second, Map.of("heater", second % 2 == 1 ? "100%" : "off"), 0);
                assertThat(heaterStepAt(second, 70)).isEqualTo(second % 2 == 1 ? 10 : 0);
            }
        }

        private double heaterStepAt(long second, double temperatureC) {
            samples.put("temperature_c", TagSample.of(temperatureC));
            return poll(second, "heaters.heater.command");
        }
    }

    /**
     * The band is 0.5 to 3 m, and level control opens the gate from 2.575 m on. At least 4 m³/s must leave the lake, for
     * which the gate is asked 4.84 m³/s while the turbines stand still.
     */
    @Nested
    class OfAReservoir {
        @BeforeEach
        void start() {
            open("lake-toke", Safeguards.DEFAULTS);
        }

        @Test
        void theLastCommandThenTheLastPlanThenLevelControlSteers() {
            station.onRecord(plan(2, List.of(List.of(), List.of()), 30), START);
            command(1, 0, Map.of(), 20);

            assertThat(gateM3sAt(300, 2)).isEqualTo(20);
            assertThat(gateM3sAt(900, 2)).isEqualTo(30);
            assertThat(gateM3sAt(1_800, 2)).isCloseTo(4.84, within(1e-9));
            assertThat(gateM3sAt(1_900, 2.7)).isGreaterThan(30).isLessThan(gateM3sAt(2_000, 2.9));
            assertThat(fallbackAlarms()).singleElement().asString().endsWith("the plant's level control");
        }

        @Test
        void aPlanNeverKeepsTheGateShutAtHighWater() {
            station.onRecord(plan(2.9, List.of(List.of()), 0), START);

            double withPlanM3s = gateM3sAt(100, 2.9);

            assertThat(withPlanM3s).isGreaterThan(100).isEqualTo(gateM3sAt(900, 2.9));
        }

        @Test
        void inSilenceTheGatePassesTheMinimumOutflowWhateverTheTurbinesDo() {
            command(1, 0, Map.of(), 0);

            assertThat(gateM3sAt(60, 2)).as("the pipeline is not yet silent").isZero();
            assertThat(gateM3sAt(61, 2)).isCloseTo(4.84, within(1e-9));
        }

        private double gateM3sAt(long second, double levelM) {
            samples.put("level_m", TagSample.of(levelM));
            return poll(second, TagNames.GATE_COMMAND);
        }
    }

    private void open(String fleetAndAssetId, Safeguards safeguards) {
        asset = TestFleets.read(TestFleets.shipped(fleetAndAssetId), "assets.*.mode=auto")
                .asset(fleetAndAssetId);
        station = new StationHandler(asset, safeguards, dir, START, sent::add);
    }

    /** Runs one poll cycle and returns what it writes to the tag. The actuators obey at once. */
    private double poll(long second, String tag) {
        Instant now = START.plusSeconds(second);
        station.onSamples(samples, false, now);
        Optional<Map<String, Double>> writes = station.decideWrites(now);
        writes.ifPresent(values -> {
            station.onWritten(now);
            values.forEach((name, value) -> samples.put(name.replace(".command", ".mode"), TagSample.of(value)));
        });
        station.onCycleEnd(now);
        return writes.map(values -> values.get(tag)).orElse(HANDED_BACK);
    }

    /** Sends a command that expires ten minutes after the start. */
    private void command(long sequence, long second, Map<String, String> modes, double gateM3s) {
        Instant now = START.plusSeconds(second);
        station.onRecord(
                new Command(
                        "c" + sequence,
                        asset.id(),
                        sequence,
                        now,
                        START.plusSeconds(600),
                        "test",
                        modes,
                        gateM3s,
                        0.0,
                        0.0,
                        true,
                        false,
                        Map.of()),
                now);
    }

    /** A plan in which the gauge's reading and the gate's flow stay the same. */
    private Plan plan(double value, List<List<String>> modesByStep, double gateM3s) {
        List<PlanStep> steps = IntStream.range(0, modesByStep.size())
                .mapToObj(i -> PlanStep.newBuilder(new PlanStep(
                                START.plusSeconds(900L * i),
                                0.0,
                                0.0,
                                0.0,
                                modesByStep.get(i),
                                50.0,
                                0.0,
                                BindingLimit.NONE,
                                Map.of()))
                        .setLevelM(value)
                        .setGateM3s(gateM3s)
                        .build())
                .toList();
        List<String> actuatorIds =
                asset.model().actuators().stream().map(Actuator::id).toList();
        return new Plan(
                asset.id(),
                1L,
                START,
                value,
                actuatorIds,
                steps,
                0.0,
                asset.model().gauge().name(),
                "");
    }

    private List<Ack> acks() {
        return TestRecords.ofType(sent, Ack.class);
    }

    private List<String> fallbackAlarms() {
        return TestRecords.ofType(sent, Alarm.class).stream()
                .filter(alarm -> alarm.getKind() == AlarmKind.FALLBACK)
                .map(Alarm::getMessage)
                .toList();
    }
}
