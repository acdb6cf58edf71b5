package io.headroom.simulator.internal.world;

import static io.headroom.simulator.internal.world.WorldFixtures.DAY;
import static io.headroom.simulator.internal.world.WorldFixtures.FIRST_QUARTER;
import static io.headroom.simulator.internal.world.WorldFixtures.MARKET;
import static io.headroom.simulator.internal.world.WorldFixtures.START;
import static io.headroom.simulator.internal.world.WorldFixtures.constant;
import static io.headroom.simulator.internal.world.WorldFixtures.minute;
import static io.headroom.simulator.internal.world.WorldFixtures.noisy;
import static io.headroom.simulator.internal.world.WorldFixtures.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BalanceDelta;
import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.ImbalancePrice;
import io.headroom.schemas.Standing;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SimulatedTsoTest {
    private static final String POOL = "pool";

    /** The quarter-hour that the bids are for. Its gate closes at minute 30. */
    private static final int BID_MINUTE = 60;

    /** Returns prices in which every quarter-hour is regulated upward, with a marginal price of 200. */
    private static Map<String, Series> upward() {
        return prices(200, 200);
    }

    private static Map<String, Series> prices(double shortage, double surplus) {
        return Map.of(
                SeriesNames.DAY_AHEAD, constant(80),
                SeriesNames.SHORTAGE, constant(shortage),
                SeriesNames.SURPLUS, constant(surplus),
                SeriesNames.AFRR_UP, constant(200));
    }

    private static Bid bid(int mw, double rampPercentMin, double eurMwh) {
        return new Bid("bid" + mw, mw, rampPercentMin, List.of(new BidLine(minute(BID_MINUTE), eurMwh)));
    }

    private static BidMessage message(Bid... bids) {
        return new BidMessage(POOL, DAY, 1, START, List.of(bids));
    }

    /** Returns the setpoints of the first two hours. */
    private static List<Activation> setpoints(SimulatedTso tso) {
        return IntStream.range(0, 120)
                .mapToObj(minute -> tso.nextSetpoint(POOL, minute(minute)))
                .flatMap(Optional::stream)
                .toList();
    }

    @Property(seed = "1", tries = 50)
    void activatesABidInOneRunThatEndsWithAZero(@ForAll long seed, @ForAll @IntRange(max = 200) int eurMwh) {
        var tso = new SimulatedTso(MARKET, noisy(upward(), seed));
        tso.submit(message(bid(5, 20, eurMwh)), START);
        List<Activation> setpoints = setpoints(tso);

        assertThat(tso.activations()).isOne();
        assertThat(setpoints).last().extracting(Activation::getSetpointKw).isEqualTo(0.0);
        assertThat(setpoints.subList(0, setpoints.size() - 1)).isNotEmpty().allSatisfy(setpoint -> {
            assertThat(setpoint.getSetpointKw()).isEqualTo(5_000);
            assertThat(setpoint.getTime()).isBetween(minute(BID_MINUTE), minute(BID_MINUTE + 14));
        });
    }

    @ParameterizedTest
    @CsvSource({"5, 200, 2", "5, 175, 8", "5, 0, 11", "5, 200.01, 0", "-5, 1000, 0"})
    void aBidIsActivatedForLongerTheDeeperItIsInTheMoney(int mw, double eurMwh, int minutes) {
        var tso = new SimulatedTso(MARKET, noisy(upward(), 1));
        tso.submit(message(bid(mw, 20, eurMwh)), START);
        assertThat(setpoints(tso))
                .filteredOn(setpoint -> setpoint.getSetpointKw() != 0)
                .hasSize(minutes);
    }

    @Test
    void aRealBalanceDeltaDecidesItsOwnMinute() {
        Scenario generated = noisy(upward(), 1);
        List<BalanceDelta> real = IntStream.range(0, Quarters.MINUTES)
                .mapToObj(i ->
                        new BalanceDelta(minute(BID_MINUTE + i), START, 10.0, 0.0, i == 3 ? 150.0 : 149.0, null, 80.0))
                .toList();
        var tso = new SimulatedTso(
                MARKET,
                new Scenario(
                        generated.data(),
                        FIRST_QUARTER,
                        generated.endQuarter(),
                        false,
                        1,
                        0,
                        1,
                        real,
                        InjectedFaults.NONE));
        tso.submit(message(bid(5, 20, 150)), START);
        assertThat(setpoints(tso))
                .containsExactly(
                        new Activation(POOL, minute(BID_MINUTE + 3), 5_000.0),
                        new Activation(POOL, minute(BID_MINUTE + 4), 0.0));
    }

    static Stream<Arguments> messagesThatBreakARule() {
        return Stream.of(
                Arguments.argumentSet("too slow a ramp", message(bid(7, 19, 0)), 0),
                Arguments.argumentSet("no power", message(bid(0, 20, 0)), 0),
                Arguments.argumentSet(
                        "four small bids", message(bid(1, 20, 0), bid(2, 20, 0), bid(3, 20, 0), bid(-1, 20, 0)), 0),
                Arguments.argumentSet("a new price after gate closure", message(bid(5, 20, 900)), 30),
                Arguments.argumentSet("a withdrawal after gate closure", message(), 30));
    }

    @ParameterizedTest
    @MethodSource("messagesThatBreakARule")
    void aRejectedMessageLeavesThePreviousOneInForce(BidMessage broken, int atMinute) {
        var tso = new SimulatedTso(MARKET, noisy(upward(), 1));
        tso.submit(message(bid(5, 20, 0)), START);
        tso.submit(broken, minute(atMinute));
        assertThat(tso.rejectedMessages()).isOne();
        assertThat(setpoints(tso)).extracting(Activation::getSetpointKw).containsOnly(5_000.0, 0.0);
    }

    @Test
    void aBidCanBeWithdrawnUntilGateClosure() {
        var tso = new SimulatedTso(MARKET, noisy(upward(), 1));
        tso.submit(message(bid(5, 20, 0)), START);
        tso.submit(message(), minute(29));
        assertThat(tso.rejectedMessages()).isZero();
        assertThat(setpoints(tso)).isEmpty();
    }

    @Test
    void publishesAMinutesBalanceDeltaOnlyAfterTheMinuteAndTheDelay() {
        // The first minute ends after 60 s, and the Dutch delay is 135 s.
        var tso = new SimulatedTso(MARKET, noisy(upward(), 1));
        assertThat(tso.balanceDelta(START.plusSeconds(194))).isEmpty();
        assertThat(tso.balanceDelta(START.plusSeconds(195)).map(BalanceDelta::getTime))
                .contains(START);
    }

    @Property(seed = "2", tries = 50)
    void aGeneratedBalanceDeltaReachesTheSettledPricesExactly(
            @ForAll long seed,
            @ForAll @IntRange(min = 81, max = 900) int shortage,
            @ForAll @IntRange(min = -900, max = 79) int surplus) {
        var tso = new SimulatedTso(MARKET, noisy(prices(shortage, surplus), seed));
        List<BalanceDelta> quarter = IntStream.range(0, Quarters.MINUTES)
                .mapToObj(minute -> tso.balanceDelta(minute(minute + 4)).orElseThrow())
                .toList();
        assertThat(quarter.stream()
                        .map(BalanceDelta::getUpEurMwh)
                        .filter(Objects::nonNull)
                        .max(Double::compare))
                .contains((double) shortage);
        assertThat(quarter.stream()
                        .map(BalanceDelta::getDownEurMwh)
                        .filter(Objects::nonNull)
                        .min(Double::compare))
                .contains((double) surplus);
    }

    @Test
    void settlesADayAtTenTheNextMorningAndTheRestAtTheEnd() {
        Scenario scenario = noisy(upward(), 1);
        var tso = new SimulatedTso(MARKET, scenario);
        Instant tenTomorrow = minute(34 * 60);
        assertThat(tso.settleUntil(tenTomorrow.minusSeconds(1))).isEmpty();
        assertThat(tso.settleUntil(tenTomorrow))
                .hasSize(Quarters.PER_DAY)
                .extracting(
                        ImbalancePrice::getStanding,
                        ImbalancePrice::getRegulationState,
                        ImbalancePrice::getShortageEurMwh)
                .containsOnly(tuple(Standing.SETTLED, 1, 200.0));
        assertThat(tso.settleUntil(scenario.end())).hasSize(2 * Quarters.PER_DAY);
    }

    @Test
    void theHistoryHoldsOnlyDaysThatHadBeenSettled() {
        var tso = new SimulatedTso(
                MARKET,
                noisy(
                        Map.of(
                                SeriesNames.SHORTAGE,
                                series(quarter -> quarter),
                                SeriesNames.SURPLUS,
                                series(quarter -> quarter)),
                        1));
        // At midnight, yesterday is not settled yet.
        assertThat(tso.history(START))
                .hasSize(2)
                .allSatisfy(prices -> assertThat(prices.getValues()).endsWith(-97.0));
    }
}
