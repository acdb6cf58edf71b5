package io.headroom.cli.internal.command;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.cli.internal.verify.Recount;
import io.headroom.cli.internal.verify.Replan;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.stage.Letter;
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
        subcommands = {VerifyCommand.OfPlan.class, VerifyCommand.OfLedger.class})
final class VerifyCommand {
    /** The options that locate the topics, and the configuration under which they were written. */
    static final class Source {
        @Parameters(index = "0", paramLabel = "CONFIG", description = "The configuration of the run.")
        private Path file = Path.of("");

        @Option(
                names = "--data-dir",
                paramLabel = "DIR",
                description = "Read the topics of this data folder, running or not.")
        private @Nullable Path dataDir;

        <T> T read(BiFunction<RunConfig, Brokers, T> reader) {
            RunConfig config = RunConfig.read(file);
            List<T> result = new ArrayList<>();
            BrokerAccess.use(config.brokers(), dataDir, brokers -> result.add(reader.apply(config, brokers)));
            return result.get(0);
        }
    }

    @CommandLine.Command(name = "plan", description = "Solve a plan again from its recorded triggers.")
    static final class OfPlan implements Callable<Integer> {
        @Mixin
        private final Source source = new Source();

        @Option(names = "--asset", paramLabel = "ID", required = true)
        private String assetId = "";

        @Option(names = "--sequence", paramLabel = "N", description = "Which plan. Default: the latest.")
        private @Nullable Long sequence;

        @Mixin
        private final Output output = new Output();

        @Override
        public Integer call() {
            Replan replan = source.read((config, brokers) -> Replan.of(
                    config.roster(), config.policy(), brokers, config.roster().asset(assetId), sequence));
            Plan plan = replan.published();
            output.words()
                    .printf(
                            "The plan of %s at %s, with the sequence %d, %s.%n",
                            assetId,
                            plan.getTime(),
                            plan.getSequence(),
                            replan.isSame()
                                    ? "comes out the same in all "
                                            + plan.getSteps().size() + " steps"
                                    : "does not come out the same; are the fleet file and the release those of that time?");
            Map<String, Object> fields = new LinkedHashMap<>(Map.of("same", replan.isSame()));
            fields.put("published", RecordJson.of(Letter.of(plan)));
            replan.solved().ifPresent(solved -> fields.put("solved", RecordJson.of(Letter.of(solved))));
            output.result(fields);
            return replan.isSame() ? 0 : 1;
        }
    }

    @CommandLine.Command(name = "ledger", description = "Keep the books again from the input topics.")
    static final class OfLedger implements Callable<Integer> {
        private static final int MOST_LINES = 20;

        @Mixin
        private final Source source = new Source();

        @Option(names = "--hours", paramLabel = "N", description = "How far back to compare. Default: 24.")
        private double hours = 24;

        @Mixin
        private final Output output = new Output();

        @Override
        public Integer call() {
            Duration period = Duration.ofSeconds((long) Quarters.SECONDS * Inputs.quarters("--hours", hours));
            Recount recount =
                    source.read((config, brokers) -> Recount.of(config.roster(), config.policy(), brokers, period));
            output.words()
                    .printf(
                            "Of %,d entries from %s to %s, %,d differ.%n",
                            recount.entries(),
                            recount.from(),
                            recount.to(),
                            recount.differing().size());
            recount.differing().stream().limit(MOST_LINES).forEach(output.words()::println);
            output.result(Map.of(
                    "same",
                    recount.differing().isEmpty(),
                    "entries",
                    recount.entries(),
                    "differing",
                    recount.differing()));
            return recount.differing().isEmpty() ? 0 : 1;
        }
    }
}
