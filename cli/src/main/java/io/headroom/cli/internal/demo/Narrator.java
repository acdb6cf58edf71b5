package io.headroom.cli.internal.demo;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Order;
import io.headroom.schemas.Prices;
import io.headroom.schemas.Standing;
import io.headroom.schemas.Topic;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.Entries;
import io.headroom.schemas.internal.records.Offer;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Prints the demo's commentary: for each simulated instant, a line of plain text for each kind of event. */
public final class Narrator {
    private static final int MOST_ALARM_LINES = 3;

    private final PrintWriter out;
    private final DateTimeFormatter stamp;
    private final DateTimeFormatter clock;
    private final Map<String, Double> setpointsKw = new HashMap<>();
    private final Set<String> awaitingDelivery = new HashSet<>();
    private final Map<String, LedgerEntry> ledger = new HashMap<>();
    private BigDecimal cashEur = BigDecimal.ZERO;
    private Instant now = Instant.EPOCH;

    public Narrator(PrintWriter out, ZoneId zone) {
        this.out = out;
        stamp = DateTimeFormatter.ofPattern("EEE HH:mm", Locale.ENGLISH).withZone(zone);
        clock = DateTimeFormatter.ofPattern("HH:mm").withZone(zone);
    }

    public void tell(Instant time, List<SpecificRecord> records) {
        now = time;
        prices(only(records, Prices.class));
        triggers(only(records, Trigger.class));
        List<Order> orders = only(records, Order.class);
        if (!orders.isEmpty()) {
            say(
                    "order",
                    "%d %s orders, from %s"
                            .formatted(
                                    orders.size(),
                                    words(orders.get(0).getMarket()),
                                    stamp.format(orders.get(0).getStart())));
        }
        only(records, BidMessage.class).forEach(this::bids);
        only(records, Delivery.class).forEach(this::delivery);
        only(records, Activation.class).forEach(this::activation);
        commands(only(records, Command.class));
        euros(poolEntries(records));
        List<Alarm> alarms = only(records, Alarm.class);
        alarms.stream()
                .limit(MOST_ALARM_LINES)
                .forEach(alarm -> say("alarm", "%s: %s".formatted(alarm.getSubject(), alarm.getMessage())));
        if (alarms.size() > MOST_ALARM_LINES) {
            say("alarm", "and %d more".formatted(alarms.size() - MOST_ALARM_LINES));
        }
        only(records, DeadLetter.class)
                .forEach(letter -> say(
                        "dead letter",
                        "%s refused a record of %s: %s"
                                .formatted(letter.getReader(), letter.getTopic(), letter.getReason())));
    }

    /**
     * Adds the records' ledger entries to the running total without printing them, since an earlier run has done so.
     */
    public void skip(List<SpecificRecord> records) {
        poolEntries(records).forEach(this::book);
    }

    private void prices(List<Prices> published) {
        for (Prices prices : published) {
            if (Quarters.of(prices.getStart()) + prices.getEurMwh().size() > Quarters.of(now)) {
                DoubleSummaryStatistics range = prices.getEurMwh().stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(Double::isFinite)
                        .summaryStatistics();
                say(
                        "price",
                        "%s from %s: %.2f to %.2f EUR/MWh"
                                .formatted(
                                        words(prices.getMarket()),
                                        stamp.format(prices.getStart()),
                                        range.getMin(),
                                        range.getMax()));
            }
        }
    }

    private void triggers(List<Trigger> triggers) {
        if (!triggers.isEmpty()) {
            Map<TriggerReason, Long> counts = triggers.stream()
                    .flatMap(trigger -> Stream.concat(Stream.of(trigger), trigger.getLinked().stream()))
                    .flatMap(trigger -> trigger.getReasons().stream())
                    .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()));
            say(
                    "trigger",
                    counts.entrySet().stream()
                            .map(count -> words(count.getKey()) + " (" + count.getValue() + ")")
                            .collect(Collectors.joining(", ")));
        }
    }

    private void bids(BidMessage message) {
        Optional<Instant> last = message.getBids().stream()
                .flatMap(bid -> bid.getLines().stream())
                .map(BidLine::getStart)
                .max(Comparator.naturalOrder());
        last.ifPresent(start -> say(
                "bid",
                "%s for %s: %s"
                        .formatted(
                                message.getPoolId(),
                                clock.format(start),
                                Offer.in(message, start).stream()
                                        .map(offer -> "%d MW %s at %.2f EUR/MWh"
                                                .formatted(Math.abs(offer.mw()), way(offer.mw()), offer.eurMwh()))
                                        .collect(Collectors.joining(", ")))));
    }

    private void activation(Activation activation) {
        Double before = setpointsKw.put(activation.getPoolId(), activation.getSetpointKw());
        if (activation.getSetpointKw() == 0) {
            say("activation", "ends for %s".formatted(activation.getPoolId()));
        } else if (before == null || before != activation.getSetpointKw()) {
            say(
                    "activation",
                    "the TSO asks %s for %,.0f kW %s"
                            .formatted(
                                    activation.getPoolId(),
                                    Math.abs(activation.getSetpointKw()),
                                    way(activation.getSetpointKw())));
            awaitingDelivery.add(activation.getPoolId());
        }
    }

    private void delivery(Delivery delivery) {
        if (awaitingDelivery.remove(delivery.getPoolId())) {
            say(
                    "delivery",
                    "%s delivered %,.0f of the %,.0f kW %s, as metered"
                            .formatted(
                                    delivery.getPoolId(),
                                    Math.signum(delivery.getSetpointKw()) * delivery.getDeliveredKw(),
                                    Math.abs(delivery.getSetpointKw()),
                                    way(delivery.getSetpointKw())));
        }
    }

    private void commands(List<Command> commands) {
        if (!commands.isEmpty()) {
            double afrrKw = commands.stream().mapToDouble(Command::getAfrrKw).sum();
            say(
                    "commands",
                    "%d sent, for %,.0f kW%s"
                            .formatted(
                                    commands.size(),
                                    commands.stream()
                                            .mapToDouble(Command::getPowerKw)
                                            .sum(),
                                    afrrKw == 0
                                            ? ""
                                            : ", with %,.0f kW of aFRR %s".formatted(Math.abs(afrrKw), way(afrrKw))));
        }
    }

    private void euros(List<LedgerEntry> entries) {
        for (LedgerEntry entry : entries) {
            if (book(entry)) {
                say(
                        "euros",
                        "%s at %s used %,.0f kWh: day-ahead %+.2f, aFRR %+.2f, imbalance %+.2f (estimated); so far %+,.2f EUR"
                                .formatted(
                                        entry.getPoolId(),
                                        clock.format(entry.getStart()),
                                        entry.getMeteredWh() / 1000.0,
                                        entry.getDayAheadEur(),
                                        entry.getAfrrEur(),
                                        entry.getImbalanceEur(),
                                        cashEur));
            }
        }
        long settled = entries.stream()
                .filter(entry -> entry.getRevision() > 1 && entry.getStanding() == Standing.SETTLED)
                .count();
        if (settled > 0) {
            say("euros", "the TSO's prices settle %d quarter-hours; so far %+,.2f EUR".formatted(settled, cashEur));
        }
    }

    /** Adds the entry to the running total, and returns whether it is the first for its pool and quarter-hour. */
    private boolean book(LedgerEntry entry) {
        LedgerEntry before = ledger.put(Topic.LEDGER.keyOf(entry), entry);
        cashEur = cashEur.add(Entries.totalEur(entry))
                .subtract(before == null ? BigDecimal.ZERO : Entries.totalEur(before));
        return before == null;
    }

    private static List<LedgerEntry> poolEntries(List<SpecificRecord> records) {
        return only(records, LedgerEntry.class).stream()
                .filter(entry -> entry.getAssetId() == null)
                .toList();
    }

    private void say(String kind, String text) {
        out.printf("%s  %-11s %s%n", stamp.format(now), kind, text);
    }

    private static String way(double upward) {
        return upward > 0 ? "up" : "down";
    }

    private static String words(Enum<?> constant) {
        return constant.name()
                .toLowerCase(Locale.ROOT)
                .replace("day_ahead", "day-ahead")
                .replace('_', ' ');
    }

    private static <T> List<T> only(List<SpecificRecord> records, Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
