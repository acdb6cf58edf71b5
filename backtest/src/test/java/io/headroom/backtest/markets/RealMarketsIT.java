package io.headroom.backtest.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.bus.InMemoryBus;
import io.headroom.engine.testing.TestFiles;
import io.headroom.engine.testing.TestRecords;
import io.headroom.jobs.internal.market.ImbalanceStage;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedTso;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests on the real data of 2024, and on the one day for which the real balance delta is at hand. */
class RealMarketsIT {
    private static final FleetIndex POLDERS = TestFleets.read(TestFleets.shipped("polder-pool"));
    private static final long REAL_DAY = POLDERS.market().firstQuarterOf(LocalDate.of(2025, 2, 27));

    @Test
    void theEstimateMatchesTheSettledPricesOfTheRealDay() {
        SeriesSet data = series("nl-2025-02");
        List<Double> errors = estimateErrors(realSignal(), data, Quarters.MINUTES);
        System.out.printf(
                "exact in %d, within 10 EUR in %d of 96%n",
                errors.stream().filter(error -> error < 0.005).count(),
                errors.stream().filter(error -> error <= 10).count());
        assertThat(errors.stream().filter(error -> error < 0.005).count()).isGreaterThanOrEqualTo(70);
        assertThat(errors.stream().filter(error -> error <= 10).count()).isGreaterThanOrEqualTo(91);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6, 9})
    void aSimulatedSignalIsAsLateAndTellsNoMoreThanTheRealOne(int minutesSeen) {
        SeriesSet data = series("nl-2025-02");
        List<Double> simulated = new ArrayList<>();
        for (int seed = 1; seed <= 10; seed++) {
            var tso = new SimulatedTso(
                    POLDERS.market(),
                    new Scenario(data, REAL_DAY, REAL_DAY + 97, false, seed, 0, 1, List.of(), InjectedFaults.NONE));
            List<BalanceDelta> signal = IntStream.range(0, 1_450)
                    .mapToObj(
                            minute -> tso.balanceDelta(Quarters.start(REAL_DAY).plusSeconds(60L * minute)))
                    .flatMap(Optional::stream)
                    .toList();
            assertThat(signal)
                    .allMatch(delta -> Quarters.secondsBetween(delta.getTime(), delta.getKnownAt()) >= 60 + 135);
            simulated.addAll(estimateErrors(signal, data, minutesSeen));
        }
        double real = estimateErrors(realSignal(), data, minutesSeen).stream()
                        .filter(error -> error <= 10)
                        .count()
                / 96.0;
        double generated = simulated.stream().filter(error -> error <= 10).count() / 960.0;
        System.out.printf("after %d minutes within 10 EUR: real %.2f, simulated %.2f%n", minutesSeen, real, generated);
        assertThat(generated).isLessThanOrEqualTo(real);
    }

    @Test
    void theRealDayReplaysOnItsOwnSignal() {
        List<SpecificRecord> log = new ArrayList<>();
        // The day was dry, so pumping is worth little, and only a bid without a margin is activated.
        FleetIndex withoutMargin = TestFleets.read(TestFleets.shipped("polder-pool"), "pools.*.afrr.margin_eur_mwh=0");
        ReplayResult result = InMemoryReplay.run(
                withoutMargin,
                Strategy.ALL_MARKETS,
                new Scenario(
                        series("nl-2025-02"),
                        REAL_DAY,
                        REAL_DAY + 96,
                        false,
                        1,
                        0,
                        1,
                        realSignal(),
                        InjectedFaults.NONE),
                (now, records, plants) ->
                        records.stream().filter(Activation.class::isInstance).forEach(log::add));
        Map<Instant, BalanceDelta> byMinute =
                realSignal().stream().collect(Collectors.toMap(BalanceDelta::getTime, delta -> delta));
        assertThat(TestRecords.ofType(log, Activation.class))
                .isNotEmpty()
                .filteredOn(activation -> activation.getSetpointKw() < 0)
                .allMatch(activation -> byMinute.get(activation.getTime()).getDownEurMwh() != null);
        assertThat(result.afrrDeliveredMwh() / result.afrrRequestedMwh()).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({"2024-02-19,0", "2024-02-19,0.05", "2024-05-25,0.05", "2024-08-26,0.05"})
    void thePoolDeliversInWetAndDryWeeks(LocalDate day, double failingShare) {
        long first = POLDERS.market().firstQuarterOf(day);
        var scenario = new Scenario(
                series("nl-2024"), first, first + 4 * 96, false, 1, failingShare, 1, List.of(), InjectedFaults.NONE);
        ReplayResult result = InMemoryReplay.run(POLDERS, Strategy.ALL_MARKETS, scenario, (now, records, plants) -> {});
        assertThat(result.afrrRequestedMwh()).isPositive();
        assertThat(result.afrrDeliveredMwh()).isGreaterThan(0.95 * result.afrrRequestedMwh());
        assertThat(result.rejectedBidMessages()).isZero();
        // A station that stays broken through a storm floods whatever steers it, so the reference run gets the same
        // failures.
        long allowed = failingShare == 0
                ? 0
                : InMemoryReplay.run(POLDERS, Strategy.LEAST_ENERGY, scenario, (now, records, plants) -> {})
                        .stepsOutsideBand();
        assertThat(result.stepsOutsideBand()).isLessThanOrEqualTo(allowed);
    }

    /** Returns, for each quarter-hour, how far the estimate from its first minutes is from the settled prices. */
    private static List<Double> estimateErrors(List<BalanceDelta> signal, SeriesSet data, int minutesSeen) {
        var bus = new InMemoryBus(List.of(new ImbalanceStage(POLDERS.market())));
        List<BalanceDelta> seen = signal.stream()
                .filter(delta -> Quarters.of(delta.getTime()) < REAL_DAY + 96
                        && delta.getTime().getEpochSecond() % 900 < 60L * minutesSeen)
                .toList();
        return TestRecords.ofType(bus.exchange(seen), ImbalancePrice.class).stream()
                .collect(Collectors.toMap(
                        price -> Quarters.of(price.getStart()), price -> price, (older, newer) -> newer))
                .entrySet()
                .stream()
                .map(last -> Math.max(
                        Math.abs(last.getValue().getShortageEurMwh()
                                - data.get(SeriesNames.SHORTAGE).at(last.getKey())),
                        Math.abs(last.getValue().getSurplusEurMwh()
                                - data.get(SeriesNames.SURPLUS).at(last.getKey()))))
                .toList();
    }

    private static List<BalanceDelta> realSignal() {
        return SeriesFiles.read(
                        List.of(TestFiles.realData("formats/tennet/balance_delta_27-02-2025_00_00_00.json")),
                        ImportOptions.inTimeZone(ZoneOffset.UTC))
                .balanceDeltas();
    }

    private static SeriesSet series(String name) {
        return SeriesFiles.read(List.of(TestFiles.realData("series/" + name + ".csv")), ZoneOffset.UTC);
    }
}
