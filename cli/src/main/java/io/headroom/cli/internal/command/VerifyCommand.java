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
        description = "Recompute a plan or the ledger from the topics, and compare it with what was published.",
        subcommands = {VerifyCommand.VerifyPlan.class, VerifyCommand.VerifyLedger.class})
final class VerifyCommand {
    /** The options that locate the topics, and the configuration under which they were written. */
    static final class TopicOptions {
        @Parameters(
                index = "0",
                paramLabel = "CONFIG",
                description = "The live configuration under which the topics were written.")
        private Path file = Path.of("");

        @Option(
                names = "--data-dir",
                paramLabel = "DIR",
                description = "Read the topics in this data folder, whether or not a process is using it.")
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

        @Option(names = "--asset", paramLabel = "ID", required = true, description = "The asset whose plan to verify.")
        private String assetId = "";

        @Option(
                names = "--sequence",
                paramLabel = "N",
                description = "The plan's sequence number. Default: the latest plan.")
        private @Nullable Long sequence;

        @Mixin
        private final CommandOutput output = new CommandOutput();

        @Override
        public Integer call() {
            PlanVerification verification = topicOptions.read((config, kafka) -> PlanVerification.run(
                    config.fleetIndex(),
                    config.marketPolicy(),
                    kafka,
                    config.fleetIndex().asset(assetId),
                    sequence));
            Plan plan = verification.published();
            output.text()
                    .printf(
                            "The plan of %s at %s, with sequence number %d, %s.%n",
                            assetId,
                            plan.getTime(),
                            plan.getSequence(),
                            verification.isSame()
                                    ? "comes out the same in all "
                                            + plan.getSteps().size() + " steps"
                                    : "does not come out the same. Check that the fleet file and the Headroom version are those that made it");
            Map<String, Object> fields = new LinkedHashMap<>(Map.of("same", verification.isSame()));
            fields.put("published", RecordJson.of(RawRecord.of(plan)));
            verification.recomputed().ifPresent(solved -> fields.put("solved", RecordJson.of(RawRecord.of(solved))));
            output.printJson(fields);
            return verification.isSame() ? 0 : 1;
        }
    }

    @CommandLine.Command(name = "ledger", description = "Recompute the ledger from its input topics.")
    static final class VerifyLedger implements Callable<Integer> {
        private static final int MAX_LINES = 20;

        @Mixin
        private final TopicOptions topicOptions = new TopicOptions();

        @Option(
                names = "--hours",
                paramLabel = "N",
                description = "How many hours before the last tick to compare. Default: 24.")
        private double hours = 24;

        @Mixin
        private final CommandOutput output = new CommandOutput();

        @Override
        public Integer call() {
            Duration period =
                    Duration.ofSeconds((long) Quarters.SECONDS * InputOptions.hoursToQuarters("--hours", hours));
            LedgerVerification verification = topicOptions.read((config, kafka) ->
                    LedgerVerification.run(config.fleetIndex(), config.marketPolicy(), kafka, period));
            output.text()
                    .printf(
                            "Of %,d entries from %s to %s, %,d differ.%n",
                            verification.entries(),
                            verification.from(),
                            verification.to(),
                            verification.differing().size());
            verification.differing().stream().limit(MAX_LINES).forEach(output.text()::println);
            output.printJson(Map.of(
                    "same",
                    verification.differing().isEmpty(),
                    "entries",
                    verification.entries(),
                    "differing",
                    verification.differing()));
            return verification.differing().isEmpty() ? 0 : 1;
        }
    }
}
