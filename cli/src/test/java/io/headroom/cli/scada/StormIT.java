package io.headroom.cli.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.headroom.cli.scada.SteppedPipeline.Part;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Gauge;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Topic;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.plc.ManualClock;
import io.headroom.simulator.internal.plc.SimulatedPlc;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedPlant;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Cuts one part of the live pipeline during a storm that was not forecast and exceeds the pumps' capacity. From the cut
 * on, a twin of every plant runs on plain level control, and no plant may flood more than its twin.
 */
class StormIT {
    private static final Instant START = Instant.parse("2024-05-25T00:00:00Z");
    private static final Instant STORM_FROM = START.plus(Duration.ofMinutes(15));
    private static final Instant CUT_AT = STORM_FROM.plus(Duration.ofMinutes(17));
    private static final Instant STORM_UNTIL = STORM_FROM.plus(Duration.ofHours(3));
    private static final Instant RESTORED_AT = STORM_UNTIL.plus(Duration.ofMinutes(15));
    private static final Instant END = RESTORED_AT.plus(Duration.ofMinutes(30));
    private static final long FIRST_QUARTER = Quarters.of(START);
    private static final int DATA_QUARTERS = 96;

    private static final Duration STEP = Duration.ofSeconds(30);
    private static final Duration WATCHDOG = Duration.ofSeconds(45);
    private static final double BAND_TOP_M = 0.1;
    private static final double FORECAST_MM_H = 0.1;

    /**
     * This is 3 m³/s more than the pumps lift, which raises a basin by 135 mm in the storm. Before the storm the pumps
     * can lower it by 13 mm at most, so it leaves its band whatever the plan was.
     */
    private static final double STORM_M3S = 7;

    /** Every other plant has a large catchment, so that some plants are pumping at the cut while others wait. */
    private static final List<Integer> CATCHMENTS_HA = List.of(2_300, 13_000);

    private final FleetIndex fleet = fleet();
    private final ManualClock clock = new ManualClock(START);
    private final List<TwinnedPlc> plcs = IntStream.range(
                    0, fleet.definition().assets().size())
            .mapToObj(index -> new TwinnedPlc(plc(index), plc(index)))
            .toList();

    @ParameterizedTest
    @CsvSource({"BROKER, FALLBACK", "WORKER, FALLBACK", "DEVICE_LINK, DEVICE_LOST"})
    void noCutFloodsMoreThanLevelControlAndMarketControlResumes(Part part, AlarmKind alarm, @TempDir Path dir)
            throws InterruptedException {
        try (var pipeline = new SteppedPipeline(fleet, plcs, clock, dir)) {
            pipeline.start(pricesAndForecast());
            stepUntil(pipeline, CUT_AT);
            assertUnderMarketControl(pipeline, STORM_FROM);
            assertThat(plcs)
                    .as("whether each plant is pumping at the cut")
                    .map(StormIT::isPumping)
                    .contains(true, false);

            plcs.forEach(TwinnedPlc::leaveTwinToLocalControl);
            pipeline.cut(part);
            assertNoPlantFloodsMoreThanItsTwin(pipeline, part);

            pipeline.restore(part);
            await().atMost(Duration.ofMinutes(3))
                    .untilAsserted(() -> assertThat(pipeline.read(Topic.ALARMS, Alarm.class))
                            .filteredOn(raised -> raised.getKind() == alarm
                                    && !raised.getTime().isBefore(CUT_AT))
                            .extracting(Alarm::getSubject)
                            .containsAll(assetIds()));
            stepUntil(pipeline, END);
            assertUnderMarketControl(pipeline, RESTORED_AT);
        }
    }

    private void assertNoPlantFloodsMoreThanItsTwin(SteppedPipeline pipeline, Part part) throws InterruptedException {
        double[] plantBreachM = new double[plcs.size()];
        double[] twinBreachM = new double[plcs.size()];
        while (clock.instant().isBefore(RESTORED_AT)) {
            pipeline.step(STEP);
            for (int i = 0; i < plcs.size(); i++) {
                plantBreachM[i] = Math.max(plantBreachM[i], breachM(plcs.get(i).plant));
                twinBreachM[i] = Math.max(twinBreachM[i], breachM(plcs.get(i).twin));
            }
        }
        System.out.printf(
                "%s cut: worst breach %.1f mm, under level control %.1f mm%n",
                part,
                1000 * Arrays.stream(plantBreachM).max().orElseThrow(),
                1000 * Arrays.stream(twinBreachM).max().orElseThrow());
        for (int i = 0; i < plcs.size(); i++) {
            String assetId = plcs.get(i).id();
            assertThat(twinBreachM[i])
                    .as("the storm is a real one at %s", assetId)
                    .isPositive();
            assertThat(plantBreachM[i]).as(assetId).isLessThanOrEqualTo(twinBreachM[i] + Gauge.WATER_LEVEL.tolerance());
        }
    }

    /** Every plant obeys the bridge, and has applied a command that was decided since that instant. */
    private void assertUnderMarketControl(SteppedPipeline pipeline, Instant since) {
        assertThat(plcs)
                .as(() -> "plants under remote control, with the alarms " + pipeline.read(Topic.ALARMS, Alarm.class))
                .filteredOn(plc -> plc.read().get("remote") == 1)
                .hasSameSizeAs(plcs);
        // A command's sequence number counts from the time at which it was decided.
        await().atMost(Duration.ofMinutes(3))
                .untilAsserted(() -> assertThat(pipeline.read(Topic.ACKS, Ack.class))
                        .filteredOn(ack ->
                                ack.getStatus() == AckStatus.APPLIED && ack.getSequence() >= since.toEpochMilli())
                        .extracting(Ack::getAssetId)
                        .containsAll(assetIds()));
    }

    private void stepUntil(SteppedPipeline pipeline, Instant time) throws InterruptedException {
        while (clock.instant().isBefore(time)) {
            pipeline.step(STEP);
        }
    }

    private List<String> assetIds() {
        return plcs.stream().map(TwinnedPlc::id).toList();
    }

    private static boolean isPumping(TwinnedPlc plc) {
        Map<String, Double> values = plc.read();
        return values.get("pumps.1.mode") + values.get("pumps.2.mode") > 0;
    }

    private static double breachM(SimulatedPlc plc) {
        return plc.read().get("level_m") - BAND_TOP_M;
    }

    /** Prices rise for an hour and are lowest after the storm, so a plant pumps early only if it cannot wait that long. */
    private static List<SpecificRecord> pricesAndForecast() {
        List<Double> prices = IntStream.range(0, DATA_QUARTERS)
                .mapToObj(quarter -> 60 + 50 * Math.sin(quarter / 3.0))
                .toList();
        List<Double> runoff = Collections.nCopies(DATA_QUARTERS, FORECAST_MM_H);
        return List.of(
                new Prices(Market.DAY_AHEAD, START, START, prices),
                new Forecast(SeriesNames.RUNOFF, ForecastSource.USER, START, START, runoff, List.of()));
    }

    private static FleetIndex fleet() {
        Stream<String> catchments = IntStream.range(0, 12)
                .mapToObj(index -> "assets.s%02d.inflow.catchment_ha=%d".formatted(index + 1, catchmentHa(index)));
        return TestFleets.read(
                TestFleets.smallPool(),
                Stream.concat(Stream.of("assets.*.area_ha=24", "assets.*.planning.horizon_hours=12"), catchments)
                        .toArray(String[]::new));
    }

    private static int catchmentHa(int assetIndex) {
        return CATCHMENTS_HA.get(assetIndex % CATCHMENTS_HA.size());
    }

    private SimulatedPlc plc(int assetIndex) {
        // One millimetre an hour on 360 ha is one cubic metre a second.
        double stormMmH = STORM_M3S * 360 / catchmentHa(assetIndex);
        long endQuarter = FIRST_QUARTER + DATA_QUARTERS;
        Series runoff = Series.of(
                FIRST_QUARTER,
                endQuarter,
                quarter -> quarter >= Quarters.of(STORM_FROM) && quarter < Quarters.of(STORM_UNTIL)
                        ? stormMmH
                        : FORECAST_MM_H);
        var scenario = Scenario.of(
                new SeriesSet("storm", Map.of(SeriesNames.RUNOFF, runoff)), FIRST_QUARTER, endQuarter, true);
        Asset asset = fleet.definition().assets().get(assetIndex);
        return new SimulatedPlc(new SimulatedPlant(asset, scenario), clock, WATCHDOG);
    }
}
