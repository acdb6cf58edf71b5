package io.headroom.cli.internal.demo;

import io.headroom.domain.internal.fleet.FleetIndex;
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
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.schemas.internal.records.LedgerEntries;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Prints the demo's commentary: for each simulated instant, a line of plain text for each kind of event. */
public final class Narrator {
    private static final int MAX_ALARM_LINES = 3;

    private final PrintWriter out;
    private final FleetIndex fleet;
    private final DateTimeFormatter dayAndTime;
    private final DateTimeFormatter timeOfDay;
    private final Map<String, Double> setpointsKw = new HashMap<>();
    private final Set<String> awaitingDelivery = new HashSet<>();
    private final Map<String, LedgerEntry> ledger = new HashMap<>();
    private BigDecimal cashEur = BigDecimal.ZERO;
    private Instant now = Instant.EPOCH;

    public Narrator(PrintWriter out, FleetIndex fleet) {
        this.out = out;
        this.fleet = fleet;
        ZoneId zone = fleet.market().zone();
        dayAndTime = DateTimeFormatter.ofPattern("EEE HH:mm", Locale.ENGLISH).withZone(zone);
        timeOfDay = DateTimeFormatter.ofPattern("HH:mm").withZone(zone);
    }

    public void narrate(Instant time, List<SpecificRecord> records) {
        now = time;
        printPrices(ofType(records, Prices.class));
        printTriggers(ofType(records, Trigger.class));
        List<Order> orders = ofType(records, Order.class);
        if (!orders.isEmpty()) {
            printLine(
                    "order",
                    "%d %s orders, the first for %s"
                            .formatted(
                                    orders.size(),
                                    label(orders.get(0).getMarket()),
                                    dayAndTime.format(orders.get(0).getStart())));
        }
        ofType(records, BidMessage.class).forEach(this::printBids);
        ofType(records, Delivery.class).forEach(this::printDelivery);
        ofType(records, Activation.class).forEach(this::printActivation);
        printCommands(ofType(records, Command.class));
        printCash(poolEntries(records));
        List<Alarm> alarms = ofType(records, Alarm.class);
        alarms.stream()
                .limit(MAX_ALARM_LINES)
                .forEach(alarm -> printLine("alarm", "%s: %s".formatted(alarm.getSubject(), alarm.getMessage())));
        if (alarms.size() > MAX_ALARM_LINES) {
            printLine("alarm", "and %d more".formatted(alarms.size() - MAX_ALARM_LINES));
        }
        ofType(records, DeadLetter.class)
                .forEach(deadLetter -> printLine(
                        "dead letter",
                        "%s refused a record on the topic %s: %s"
                                .formatted(deadLetter.getReader(), deadLetter.getTopic(), deadLetter.getReason())));
    }

    /**
     * Adds the records' ledger entries to the running total without printing them, since an earlier run has done so.
     */
    public void countSilently(List<SpecificRecord> records) {
        poolEntries(records).forEach(this::addToTotal);
    }

    private void printPrices(List<Prices> published) {
        for (Prices prices : published) {
            if (Quarters.of(prices.getStart()) + prices.getEurMwh().size() > Quarters.of(now)) {
                DoubleSummaryStatistics range = prices.getEurMwh().stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(Double::isFinite)
                        .summaryStatistics();
                printLine(
                        "price",
                        "%s from %s: %.2f to %.2f EUR/MWh"
                                .formatted(
                                        label(prices.getMarket()),
                                        dayAndTime.format(prices.getStart()),
                                        range.getMin(),
                                        range.getMax()));
            }
        }
    }

    private void printTriggers(List<Trigger> triggers) {
        if (!triggers.isEmpty()) {
            Map<String, Long> counts = triggers.stream()
                    .flatMap(trigger -> Stream.concat(Stream.of(trigger), trigger.getLinked().stream()))
                    .flatMap(trigger ->
                            trigger.getReasons().stream().map(reason -> Map.entry(reason, trigger.getAssetId())))
                    .sorted(Map.Entry.comparingByKey())
                    .collect(Collectors.groupingBy(
                            reason -> describe(reason.getKey(), reason.getValue()),
                            LinkedHashMap::new,
                            Collectors.counting()));
            printLine(
                    "trigger",
                    counts.entrySet().stream()
                            .map(count -> count.getKey() + " (" + count.getValue() + ")")
                            .collect(Collectors.joining(", ")));
        }
    }

    /** Names a reason to plan again, calling the asset's gauge what it is: a level or a temperature. */
    private String describe(TriggerReason reason, String assetId) {
        return reason == TriggerReason.LEVEL_OFF_PLAN
                ? fleet.asset(assetId).model().gauge().noun() + " off plan"
                : label(reason);
    }

    private void printBids(BidMessage message) {
        Optional<Instant> last = message.getBids().stream()
                .flatMap(bid -> bid.getLines().stream())
                .map(BidLine::getStart)
                .max(Comparator.naturalOrder());
        last.ifPresent(start -> printLine(
                "bid",
                "%s for %s: %s"
                        .formatted(
                                message.getPoolId(),
                                timeOfDay.format(start),
                                AfrrOffer.inQuarter(message, start).stream()
                                        .map(offer -> "%d MW %s at %.2f EUR/MWh"
                                                .formatted(Math.abs(offer.mw()), direction(offer.mw()), offer.eurMwh()))
                                        .collect(Collectors.joining(", ")))));
    }

    private void printActivation(Activation activation) {
        Double before = setpointsKw.put(activation.getPoolId(), activation.getSetpointKw());
        if (activation.getSetpointKw() == 0) {
            printLine("activation", "ends for %s".formatted(activation.getPoolId()));
        } else if (before == null || before != activation.getSetpointKw()) {
            printLine(
                    "activation",
                    "the TSO asks %s for %,.0f kW %s"
                            .formatted(
                                    activation.getPoolId(),
                                    Math.abs(activation.getSetpointKw()),
                                    direction(activation.getSetpointKw())));
            awaitingDelivery.add(activation.getPoolId());
        }
    }

    private void printDelivery(Delivery delivery) {
        if (awaitingDelivery.remove(delivery.getPoolId())) {
            printLine(
                    "delivery",
                    "%s delivered %,.0f of the %,.0f kW %s, as metered"
                            .formatted(
                                    delivery.getPoolId(),
                                    Math.signum(delivery.getSetpointKw()) * delivery.getDeliveredKw(),
                                    Math.abs(delivery.getSetpointKw()),
                                    direction(delivery.getSetpointKw())));
        }
    }

    private void printCommands(List<Command> commands) {
        if (!commands.isEmpty()) {
            double afrrKw = commands.stream().mapToDouble(Command::getAfrrKw).sum();
            printLine(
                    "commands",
                    "%d sent, for %,.0f kW%s"
                            .formatted(
                                    commands.size(),
                                    commands.stream()
                                            .mapToDouble(Command::getPowerKw)
                                            .sum(),
                                    afrrKw == 0
                                            ? ""
                                            : ", with %,.0f kW of aFRR %s"
                                                    .formatted(Math.abs(afrrKw), direction(afrrKw))));
        }
    }

    private void printCash(List<LedgerEntry> entries) {
        for (LedgerEntry entry : entries) {
            if (addToTotal(entry)) {
                printLine(
                        "euros",
                        "%s at %s used %,.0f kWh: day-ahead %+.2f, aFRR %+.2f, imbalance %+.2f (estimated); so far %+,.2f EUR"
                                .formatted(
                                        entry.getPoolId(),
                                        timeOfDay.format(entry.getStart()),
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
            printLine(
                    "euros",
                    "the TSO's final prices settle %d quarter-hours; so far %+,.2f EUR".formatted(settled, cashEur));
        }
    }

    /** Adds the entry to the running total, and returns whether it is the first for its pool and quarter-hour. */
    private boolean addToTotal(LedgerEntry entry) {
        LedgerEntry before = ledger.put(Topic.LEDGER.keyOf(entry), entry);
        cashEur = cashEur.add(LedgerEntries.totalEur(entry))
                .subtract(before == null ? BigDecimal.ZERO : LedgerEntries.totalEur(before));
        return before == null;
    }

    private static List<LedgerEntry> poolEntries(List<SpecificRecord> records) {
        return ofType(records, LedgerEntry.class).stream()
                .filter(entry -> entry.getAssetId() == null)
                .toList();
    }

    private void printLine(String kind, String text) {
        out.printf("%s  %-11s %s%n", dayAndTime.format(now), kind, text);
    }

    private static String direction(double upward) {
        return upward > 0 ? "up" : "down";
    }

    private static String label(Enum<?> constant) {
        return constant.name()
                .toLowerCase(Locale.ROOT)
                .replace("day_ahead", "day-ahead")
                .replace('_', ' ');
    }

    private static <T> List<T> ofType(List<SpecificRecord> records, Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
