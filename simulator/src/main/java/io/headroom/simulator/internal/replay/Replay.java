package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.schemas.Activation;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Control;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.Observation;
import io.headroom.schemas.Order;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Tick;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.SimulatedExchange;
import io.headroom.simulator.internal.world.SimulatedPlant;
import io.headroom.simulator.internal.world.SimulatedTso;
import io.headroom.simulator.internal.world.SimulatedWeatherService;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs the simulated world against the pipeline in lock step. The clock only moves on when every stage has answered, so
 * the result is the same on any machine, at any speed, and with or without Kafka.
 */
public final class Replay {

    /** Follows a replay. A listener may slow the replay down by blocking, or stop it by throwing. */
    public interface Listener {
        Listener NONE = (now, records, plants) -> {};

        /**
         * Called once for each simulated instant, with every record that the world and the stages sent at that instant.
         */
        void onInstant(Instant now, List<SpecificRecord> records, Collection<SimulatedPlant> plants);
    }

    private final FleetIndex fleet;
    private final MarketPolicy marketPolicy;
    private final Scenario scenario;
    private final Bus bus;
    private final FieldLink fieldLink;
    private final SimulatedWeatherService weather;
    private final SimulatedExchange simulatedExchange;
    private final SimulatedTso simulatedTso;
    private final ResultCollector collector;
    private final boolean approvesPlans;

    private final List<SpecificRecord> seen = new ArrayList<>();
    private Instant now;
    private long ticks;

    private Replay(
            FleetIndex fleet,
            MarketPolicy marketPolicy,
            Scenario scenario,
            Bus bus,
            FieldLink fieldLink,
            boolean approvesPlans) {
        this.approvesPlans = approvesPlans;
        this.fleet = fleet;
        this.marketPolicy = marketPolicy;
        this.scenario = scenario;
        this.bus = bus;
        this.fieldLink = fieldLink;
        weather = new SimulatedWeatherService(fleet, marketPolicy, scenario);
        simulatedExchange = new SimulatedExchange(fleet.market(), scenario);
        simulatedTso = new SimulatedTso(fleet.market(), scenario);
        collector = new ResultCollector(scenario);
        now = scenario.start();
    }

    public static ReplayResult run(
            FleetIndex fleet, MarketPolicy marketPolicy, Scenario scenario, Bus bus, Listener listener) {
        return run(fleet, marketPolicy, scenario, bus, new DirectFieldLink(fleet, scenario), true, listener);
    }

    /**
     * Replays the scenario through the pipeline.
     *
     * @param approvesPlans whether a simulated operator approves the plans of advisory assets; if not, those plans wait
     *     for a person at the desk
     */
    public static ReplayResult run(
            FleetIndex fleet,
            MarketPolicy marketPolicy,
            Scenario scenario,
            Bus bus,
            FieldLink fieldLink,
            boolean approvesPlans,
            Listener listener) {
        return new Replay(fleet, marketPolicy, scenario, bus, fieldLink, approvesPlans).run(listener);
    }

    private ReplayResult run(Listener listener) {
        if (marketPolicy.bidsDayAhead()) {
            bidForTheFirstDay();
        } else {
            send(List.of(simulatedExchange.history()));
        }
        for (;
                !now.isAfter(scenario.end());
                now = now.plusSeconds(marketPolicy.joinsBalancing() ? 60 : Quarters.SECONDS)) {
            List<SpecificRecord> facts = facts();
            send(facts);
            if (facts.stream()
                    .anyMatch(fact ->
                            fact instanceof Prices || fact instanceof Forecast || fact instanceof Observation)) {
                send(ticks(Phase.FORECAST));
            }
            if (now.isBefore(scenario.end()) && marketPolicy.strategy() != Strategy.LEVEL_CONTROL) {
                decide();
            } else {
                send(ticks(Phase.SETTLE));
            }
            if (now.equals(scenario.end())) {
                bus.drain().forEach(this::receive);
            }
            listener.onInstant(now, List.copyOf(seen), fieldLink.plants());
            seen.clear();
        }
        return collector.result(fieldLink.plants(), simulatedTso);
    }

    /** Holds the auction of the day before the start, on the prices and forecasts that were known then. */
    private void bidForTheFirstDay() {
        List<SpecificRecord> known =
                new ArrayList<>(weather.issue(simulatedExchange.firstClosure(), scenario.firstQuarter()));
        known.add(simulatedExchange.history());
        if (marketPolicy.hasImbalancePrices()) {
            known.addAll(simulatedTso.history(simulatedExchange.firstClosure()));
        }
        known.addAll(fieldLink.poll(now));
        send(known);
        send(ticks(Phase.FORECAST));
        send(ticks(Phase.DETECT));
        send(ticks(Phase.TRADE));
    }

    private List<SpecificRecord> facts() {
        List<SpecificRecord> facts = new ArrayList<>(fieldLink.poll(now));
        facts.addAll(simulatedExchange.advanceTo(now));
        facts.addAll(weather.issueIfDue(now));
        if (marketPolicy.joinsBalancing()) {
            simulatedTso.balanceDelta(now).ifPresent(facts::add);
        }
        if (marketPolicy.hasImbalancePrices() && Quarters.isBoundary(now)) {
            facts.addAll(simulatedTso.settleUntil(now));
        }
        return facts;
    }

    private void decide() {
        List<SpecificRecord> answers = send(ticks(Phase.DETECT, Phase.SETTLE));
        List<Control> approvals = approvesPlans ? SimulatedOperator.approvals(fleet, answers, now) : List.of();
        if (!approvals.isEmpty()) {
            send(approvals);
            send(ticks(Phase.DETECT));
        }
        if (marketPolicy.bidsDayAhead() && answers.stream().anyMatch(Ladder.class::isInstance)) {
            send(ticks(Phase.TRADE));
        }
        // A pool with a setpoint gets no tick: the setpoint wakes the dispatcher, and a tick could overtake it.
        List<SpecificRecord> wakers = new ArrayList<>();
        for (String poolId : fleet.poolIds()) {
            Optional<Activation> setpoint = marketPolicy.joinsBalancing()
                    ? fieldLink.setpoint(poolId, simulatedTso.nextSetpoint(poolId, now), now)
                    : Optional.empty();
            wakers.add(setpoint.isPresent() ? setpoint.get() : new Tick(poolId, now, Phase.DISPATCH, ticks++, true));
        }
        send(wakers);
    }

    private List<Tick> ticks(Phase... phases) {
        return Arrays.stream(phases)
                .flatMap(phase -> fleet.poolIds().stream().map(poolId -> new Tick(poolId, now, phase, ticks++, true)))
                .toList();
    }

    private List<SpecificRecord> send(List<? extends SpecificRecord> records) {
        seen.addAll(records);
        List<SpecificRecord> answers = bus.exchange(records);
        answers.forEach(this::receive);
        fieldLink.deliver(answers, now);
        return answers;
    }

    private void receive(SpecificRecord record) {
        seen.add(record);
        collector.add(record);
        if (record instanceof Order order) {
            simulatedExchange.submit(order);
        } else if (record instanceof BidMessage message) {
            simulatedTso.submit(message, now);
        }
    }
}
