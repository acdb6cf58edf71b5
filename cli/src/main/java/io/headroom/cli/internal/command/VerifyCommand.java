package io.headroom.cli.internal.command;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.cli.internal.verify.LedgerVerification;
import io.headroom.cli.internal.verify.PlanVerification;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.schemas.Plan;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code verify} command: recomputes a published plan or the ledger, and exits with 1 if the result differs. */
@CommandLine.Command(
        name = "verify",
        description = "Work a plan or the ledger out again from the topics, and compare.",
        subcommands = {VerifyCommand.VerifyPlan.class, VerifyCommand.VerifyLedger.class})
final class VerifyCommand {
    /** The options that locate the topics, and the configuration under which they were written. */
    static final class TopicOptions {
        @Parameters(index = "0", paramLabel = "CONFIG", description = "The configuration of the run.")
        private Path file = Path.of("");

        @Option(
                names = "--data-dir",
                paramLabel = "DIR",
                description = "Read the topics of this data folder, running or not.")
        private @Nullable Path dataDir;

        <T> T read(BiFunction<RunConfig, KafkaConnection, T> reader) {
            RunConfig config = RunConfig.read(file);
            List<T> result = new ArrayList<>();
            BrokerOptions.withBrokers(config.kafka(), dataDir, kafka -> result.add(reader.apply(config, kafka)));
            return result.get(0);
        }
    }

    @CommandLine.Command(name = "plan", description = "Solve a plan again from its recorded triggers.")
    static final class VerifyPlan implements Callable<Integer> {
        @Mixin
        private final TopicOptions topicOptions = new TopicOptions();

        @Option(names = "--asset", paramLabel = "ID", required = true)
        private String assetId = "";

        @Option(names = "--sequence", paramLabel = "N", description = "Which plan. Default: the latest.")
        private @Nullable Long sequence;

        @Mixin
        private final CommandOutput commandOutput = new CommandOutput();

        @Override
        public Integer call() {
            PlanVerification planVerification = topicOptions.read((config, kafka) -> PlanVerification.run(
                    config.fleetIndex(),
                    config.marketPolicy(),
                    kafka,
                    config.fleetIndex().asset(assetId),
                    sequence));
            Plan plan = planVerification.published();
            commandOutput
                    .text()
                    .printf(
                            "The plan of %s at %s, with the sequence %d, %s.%n",
                            assetId,
                            plan.getTime(),
                            plan.getSequence(),
                            planVerification.isSame()
                                    ? "comes out the same in all "
                                            + plan.getSteps().size() + " steps"
                                    : "does not come out the same; are the fleet file and the release those of that time?");
            Map<String, Object> fields = new LinkedHashMap<>(Map.of("same", planVerification.isSame()));
            fields.put("published", RecordJson.of(RawRecord.of(plan)));
            planVerification
                    .recomputed()
                    .ifPresent(solved -> fields.put("solved", RecordJson.of(RawRecord.of(solved))));
            commandOutput.printJson(fields);
            return planVerification.isSame() ? 0 : 1;
        }
    }

    @CommandLine.Command(name = "ledger", description = "Keep the books again from the input topics.")
    static final class VerifyLedger implements Callable<Integer> {
        private static final int MAX_LINES = 20;

        @Mixin
        private final TopicOptions topicOptions = new TopicOptions();

        @Option(names = "--hours", paramLabel = "N", description = "How far back to compare. Default: 24.")
        private double hours = 24;

        @Mixin
        private final CommandOutput commandOutput = new CommandOutput();

        @Override
        public Integer call() {
            Duration period =
                    Duration.ofSeconds((long) Quarters.SECONDS * InputOptions.hoursToQuarters("--hours", hours));
            LedgerVerification ledgerVerification = topicOptions.read((config, kafka) ->
                    LedgerVerification.run(config.fleetIndex(), config.marketPolicy(), kafka, period));
            commandOutput
                    .text()
                    .printf(
                            "Of %,d entries from %s to %s, %,d differ.%n",
                            ledgerVerification.entries(),
                            ledgerVerification.from(),
                            ledgerVerification.to(),
                            ledgerVerification.differing().size());
            ledgerVerification.differing().stream().limit(MAX_LINES).forEach(commandOutput.text()::println);
            commandOutput.printJson(Map.of(
                    "same",
                    ledgerVerification.differing().isEmpty(),
                    "entries",
                    ledgerVerification.entries(),
                    "differing",
                    ledgerVerification.differing()));
            return ledgerVerification.differing().isEmpty() ? 0 : 1;
        }
    }
}
