package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.data.internal.export.BidFiles;
import io.headroom.data.internal.export.PlanXml;
import io.headroom.data.internal.export.ReserveBidXml;
import io.headroom.data.internal.export.Schedule;
import io.headroom.data.internal.export.Statement;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Plan;
import io.headroom.schemas.Position;
import io.headroom.schemas.Topic;
import io.headroom.settings.internal.fleet.FleetFile;
import io.headroom.settings.internal.text.Names;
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
                "Print a day's bids or schedule, a month's statement, or the latest plans as Delft-FEWS PI XML, from the topics.")
final class ExportCommand implements Runnable {
    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(index = "0", paramLabel = "bids|schedule|statement|plans")
    private String kind = "";

    @Parameters(index = "1", paramLabel = "FLEET")
    private Path fleetFile = Path.of("");

    @Option(names = "--day", paramLabel = "DATE", description = "The local delivery day, for bids and the schedule.")
    private @Nullable LocalDate day;

    @Option(names = "--month", paramLabel = "YYYY-MM", description = "For the statement. Default: every month.")
    private @Nullable YearMonth month;

    @Option(names = "--pool", paramLabel = "ID", description = "Whose bids, if the fleet has several pools.")
    private @Nullable String poolId;

    @Option(names = "--format", paramLabel = "csv|json|xml", description = "For bids. Default: csv.")
    private String format = "";

    @Option(
            names = "--receiver",
            paramLabel = "EIC",
            description = "The TSO's party code, for XML. Default: TenneT NL's.")
    private String receiverEic = "10X1001A1001A361";

    @Mixin
    private final BrokerAccess access = new BrokerAccess();

    @Override
    public void run() {
        Roster roster = new Roster(FleetFile.read(fleetFile));
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        List<String> formats =
                kind.equals("bids") ? List.of("csv", "json", "xml") : List.of(kind.equals("plans") ? "xml" : "csv");
        format = format.isEmpty() ? formats.get(0) : format;
        if (!formats.contains(format)) {
            throw new BadInputException("--format: " + Names.unknown("format", format, formats));
        }
        switch (kind) {
            case "bids" -> out.print(bids(roster));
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
                        .removeIf(id -> !roster.hasAsset(id)
                                || (poolId != null && !roster.asset(id).poolId().equals(poolId)));
                require(!latest.isEmpty(), "plan");
                out.print(PlanXml.of(latest.values()));
            }
            case "schedule" -> {
                var schedule = new Schedule(roster, day());
                read(Topic.POSITIONS, Position.class, schedule::take);
                require(!schedule.isEmpty(), "position for " + day);
                schedule.write(out);
            }
            case "statement" -> {
                var statement = new Statement(roster);
                read(Topic.LEDGER, LedgerEntry.class, entry -> {
                    if (month == null
                            || month.equals(YearMonth.from(roster.market().dayOf(entry.getStart())))) {
                        statement.take(entry);
                    }
                });
                require(!statement.isEmpty(), "ledger entry" + (month == null ? "" : " for " + month));
                statement.write(out);
            }
            default ->
                throw new BadInputException(
                        Names.unknown("export", kind, List.of("bids", "schedule", "statement", "plans")));
        }
    }

    private String bids(Roster roster) {
        if (poolId == null && roster.poolIds().size() > 1) {
            throw new BadInputException("--pool: pick one of " + String.join(", ", roster.poolIds()));
        }
        Pool pool = roster.pool(poolId == null ? roster.poolIds().get(0) : poolId);
        LocalDate wanted = day();
        NavigableMap<Integer, BidMessage> messages = new TreeMap<>();
        read(Topic.BIDS, BidMessage.class, message -> {
            if (message.getPoolId().equals(pool.id()) && message.getDay().equals(wanted)) {
                messages.put(message.getRevision(), message);
            }
        });
        require(!messages.isEmpty(), "bid of pool " + pool.id() + " for " + wanted);
        BidMessage last = messages.lastEntry().getValue();
        return switch (format) {
            case "json" -> BidFiles.json(last, pool, roster.market());
            case "xml" -> ReserveBidXml.of(last, pool, roster.market(), receiverEic);
            default -> BidFiles.csv(last, roster.market());
        };
    }

    private <T> void read(Topic topic, Class<T> type, Consumer<T> reader) {
        access.use(brokers -> TopicScan.read(brokers, topic, false, letter -> {
            reader.accept(type.cast(letter.open()));
            return true;
        }));
    }

    private LocalDate day() {
        if (day == null) {
            throw new BadInputException("--day: name the delivery day");
        }
        return day;
    }

    private static void require(boolean isThere, String what) {
        if (!isThere) {
            throw new BadInputException("the topics hold no " + what);
        }
    }
}
