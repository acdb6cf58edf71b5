package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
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
import io.headroom.simulator.internal.world.Exchange;
import io.headroom.simulator.internal.world.Plant;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.internal.world.Tso;
import io.headroom.simulator.internal.world.WeatherService;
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
    public interface Watcher {
        Watcher NONE = (now, records, plants) -> {};

        /**
         * Called once for each simulated instant, with every record that the world and the stages sent at that instant.
         */
        void saw(Instant now, List<SpecificRecord> records, Collection<Plant> plants);
    }

    private final Roster roster;
    private final Policy policy;
    private final Scenario scenario;
    private final Bus bus;
    private final Wiring wiring;
    private final WeatherService weather;
    private final Exchange exchange;
    private final Tso tso;
    private final Tally tally;
    private final boolean approvesPlans;

    private final List<SpecificRecord> seen = new ArrayList<>();
    private Instant now;
    private long ticks;

    private Replay(Roster roster, Policy policy, Scenario scenario, Bus bus, Wiring wiring, boolean approvesPlans) {
        this.approvesPlans = approvesPlans;
        this.roster = roster;
        this.policy = policy;
        this.scenario = scenario;
        this.bus = bus;
        this.wiring = wiring;
        weather = new WeatherService(roster, policy, scenario);
        exchange = new Exchange(roster.market(), scenario);
        tso = new Tso(roster.market(), scenario);
        tally = new Tally(scenario);
        now = scenario.start();
    }

    public static Outcome run(Roster roster, Policy policy, Scenario scenario, Bus bus, Watcher watcher) {
        return run(roster, policy, scenario, bus, new DirectWiring(roster, scenario), true, watcher);
    }

    /**
     * @param approvesPlans whether a simulated operator approves the plans of advisory assets; if not, those plans wait
     *     for a person at the desk
     */
    public static Outcome run(
            Roster roster,
            Policy policy,
            Scenario scenario,
            Bus bus,
            Wiring wiring,
            boolean approvesPlans,
            Watcher watcher) {
        return new Replay(roster, policy, scenario, bus, wiring, approvesPlans).run(watcher);
    }

    private Outcome run(Watcher watcher) {
        if (policy.buysAhead()) {
            bidForTheFirstDay();
        } else {
            send(List.of(exchange.history()));
        }
        for (; !now.isAfter(scenario.end()); now = now.plusSeconds(policy.balances() ? 60 : Quarters.SECONDS)) {
            List<SpecificRecord> facts = facts();
            send(facts);
            if (facts.stream()
                    .anyMatch(fact ->
                            fact instanceof Prices || fact instanceof Forecast || fact instanceof Observation)) {
                send(ticks(Phase.FORECAST));
            }
            if (now.isBefore(scenario.end()) && policy.strategy() != Strategy.LEVEL_CONTROL) {
                decide();
            } else {
                send(ticks(Phase.SETTLE));
            }
            if (now.equals(scenario.end())) {
                bus.drain().forEach(this::receive);
            }
            watcher.saw(now, List.copyOf(seen), wiring.plants());
            seen.clear();
        }
        return tally.outcome(wiring.plants(), tso);
    }

    /** Holds the auction of the day before the start, on the prices and forecasts that were known then. */
    private void bidForTheFirstDay() {
        List<SpecificRecord> known = new ArrayList<>(weather.issued(exchange.firstClosure(), scenario.firstQuarter()));
        known.add(exchange.history());
        if (policy.hasImbalancePrices()) {
            known.addAll(tso.history(exchange.firstClosure()));
        }
        known.addAll(wiring.reports(now));
        send(known);
        send(ticks(Phase.FORECAST));
        send(ticks(Phase.DETECT));
        send(ticks(Phase.TRADE));
    }

    private List<SpecificRecord> facts() {
        List<SpecificRecord> facts = new ArrayList<>(wiring.reports(now));
        facts.addAll(exchange.due(now));
        facts.addAll(weather.due(now));
        if (policy.balances()) {
            tso.signal(now).ifPresent(facts::add);
        }
        if (policy.hasImbalancePrices() && Quarters.isBoundary(now)) {
            facts.addAll(tso.settled(now));
        }
        return facts;
    }

    private void decide() {
        List<SpecificRecord> answers = send(ticks(Phase.DETECT, Phase.SETTLE));
        List<Control> approvals = approvesPlans ? Operator.approvals(roster, answers, now) : List.of();
        if (!approvals.isEmpty()) {
            send(approvals);
            send(ticks(Phase.DETECT));
        }
        if (policy.buysAhead() && answers.stream().anyMatch(Ladder.class::isInstance)) {
            send(ticks(Phase.TRADE));
        }
        // A pool with a setpoint gets no tick: the setpoint wakes the dispatcher, and a tick could overtake it.
        List<SpecificRecord> wakers = new ArrayList<>();
        for (String poolId : roster.poolIds()) {
            Optional<Activation> setpoint =
                    policy.balances() ? wiring.setpoint(poolId, tso.setpoint(poolId, now), now) : Optional.empty();
            wakers.add(setpoint.isPresent() ? setpoint.get() : new Tick(poolId, now, Phase.DISPATCH, ticks++, true));
        }
        send(wakers);
    }

    private List<Tick> ticks(Phase... phases) {
        return Arrays.stream(phases)
                .flatMap(phase -> roster.poolIds().stream().map(poolId -> new Tick(poolId, now, phase, ticks++, true)))
                .toList();
    }

    private List<SpecificRecord> send(List<? extends SpecificRecord> records) {
        seen.addAll(records);
        List<SpecificRecord> answers = bus.exchange(records);
        answers.forEach(this::receive);
        wiring.deliver(answers, now);
        return answers;
    }

    private void receive(SpecificRecord record) {
        seen.add(record);
        tally.take(record);
        if (record instanceof Order order) {
            exchange.take(order);
        } else if (record instanceof BidMessage message) {
            tso.take(message, now);
        }
    }
}
