package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.export.BidFiles;
import io.headroom.data.internal.export.BrpSchedule;
import io.headroom.data.internal.export.OwnerStatement;
import io.headroom.data.internal.export.PlanXml;
import io.headroom.data.internal.export.ReserveBidXml;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Topic;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.settings.internal.text.InputNames;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code export} command: prints bids, schedules, statements or plans in the formats that other parties read. */
@CommandLine.Command(
        name = "export",
        description =
                "Read the topics, and print a day's aFRR bids, a day's BRP schedule, the owners' monthly statement, or the latest plans as Delft-FEWS PI XML.")
final class ExportCommand implements Runnable {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(index = "0", paramLabel = "bids|schedule|statement|plans", description = "What to export.")
    private String kind = "";

    @Parameters(index = "1", paramLabel = "FLEET", description = "The fleet file.")
    private Path fleetFile = Path.of("");

    @Option(names = "--day", paramLabel = "DATE", description = "The local delivery day, for bids and the schedule.")
    private @Nullable LocalDate day;

    @Option(
            names = "--month",
            paramLabel = "YYYY-MM",
            description = "The month of the statement. Default: every month.")
    private @Nullable YearMonth month;

    @Option(
            names = "--pool",
            paramLabel = "ID",
            description = "The pool whose bids or plans to export. Required for bids if the fleet has several pools.")
    private @Nullable String poolId;

    @Option(names = "--format", paramLabel = "csv|json|xml", description = "The format of the bids. Default: csv.")
    private String format = "";

    @Option(
            names = "--receiver",
            paramLabel = "EIC",
            description = "The EIC code of the TSO that receives XML bids. Default: that of TenneT NL.")
    private String receiverEic = "10X1001A1001A361";

    @Mixin
    private final BrokerOptions brokerOptions = new BrokerOptions();

    @Override
    public void run() {
        FleetIndex fleet = new FleetIndex(FleetFile.read(fleetFile));
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        List<String> formats =
                kind.equals("bids") ? List.of("csv", "json", "xml") : List.of(kind.equals("plans") ? "xml" : "csv");
        format = format.isEmpty() ? formats.get(0) : format;
        if (!formats.contains(format)) {
            throw new BadInputException("--format: " + InputNames.describeUnknown("format", format, formats));
        }
        switch (kind) {
            case "bids" -> out.print(bids(fleet));
            case "plans" -> {
                Map<String, Plan> latest = new TreeMap<>();
                read(
                        Topic.PLANS,
                        Plan.class,
                        plan -> latest.merge(
                                plan.getAssetId(),
                                plan,
                                (one, other) -> other.getSequence() > one.getSequence() ? other : one));
                latest.keySet()
                        .removeIf(id -> !fleet.hasAsset(id)
                                || (poolId != null && !fleet.asset(id).poolId().equals(poolId)));
                requireFound(!latest.isEmpty(), "plan");
                out.print(PlanXml.toXml(latest.values()));
            }
            case "schedule" -> {
                var schedule = new BrpSchedule(fleet, day());
                read(Topic.POSITIONS, Position.class, schedule::add);
                requireFound(!schedule.isEmpty(), "position for " + day);
                schedule.write(out);
            }
            case "statement" -> {
                var statement = new OwnerStatement(fleet);
                read(Topic.LEDGER, LedgerEntry.class, entry -> {
                    if (month == null
                            || month.equals(YearMonth.from(fleet.market().dayOf(entry.getStart())))) {
                        statement.add(entry);
                    }
                });
                requireFound(!statement.isEmpty(), "ledger entry" + (month == null ? "" : " for " + month));
                statement.write(out);
            }
            default ->
                throw new BadInputException(
                        InputNames.describeUnknown("export", kind, List.of("bids", "schedule", "statement", "plans")));
        }
    }

    private String bids(FleetIndex fleet) {
        if (poolId == null && fleet.poolIds().size() > 1) {
            throw new BadInputException(
                    "--pool: the fleet has several pools; pick one of " + String.join(", ", fleet.poolIds()));
        }
        Pool pool = fleet.pool(poolId == null ? fleet.poolIds().get(0) : poolId);
        LocalDate wanted = day();
        NavigableMap<Integer, BidMessage> messages = new TreeMap<>();
        read(Topic.BIDS, BidMessage.class, message -> {
            if (message.getPoolId().equals(pool.id()) && message.getDay().equals(wanted)) {
                messages.put(message.getRevision(), message);
            }
        });
        requireFound(!messages.isEmpty(), "bid of pool " + pool.id() + " for " + wanted);
        BidMessage last = messages.lastEntry().getValue();
        return switch (format) {
            case "json" -> BidFiles.toJson(last, pool, fleet.market());
            case "xml" -> ReserveBidXml.toXml(last, pool, fleet.market(), receiverEic);
            default -> BidFiles.toCsv(last, fleet.market());
        };
    }

    private <T> void read(Topic topic, Class<T> type, Consumer<T> reader) {
        brokerOptions.withBrokers(kafka -> TopicScan.read(kafka, topic, false, raw -> {
            reader.accept(type.cast(raw.decode()));
            return true;
        }));
    }

    private LocalDate day() {
        if (day == null) {
            throw new BadInputException("--day: name the delivery day");
        }
        return day;
    }

    private static void requireFound(boolean isFound, String what) {
        if (!isFound) {
            throw new BadInputException("the topics hold no " + what);
        }
    }
}
