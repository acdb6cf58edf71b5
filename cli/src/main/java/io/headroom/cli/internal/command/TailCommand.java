package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.topics.RecordJson;
import io.headroom.domain.internal.BadInputException;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.schemas.Topic;
import io.headroom.settings.internal.text.InputNames;
import java.io.PrintWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code tail} command: prints a topic's records as lines of JSON. */
@CommandLine.Command(name = "tail", description = "Print a topic's records as lines of JSON, from its beginning.")
final class TailCommand implements Runnable {

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(paramLabel = "TOPIC", description = "The name of the topic; see docs/topics.md.")
    private String topicName = "";

    @Option(names = "--limit", paramLabel = "N", description = "Stop after this many records.")
    private long limit = Long.MAX_VALUE;

    @Option(
            names = {"-f", "--follow"},
            description = "At the end of the topic, wait for new records.")
    private boolean follows;

    @Mixin
    private final BrokerOptions brokerOptions = new BrokerOptions();

    @Override
    public void run() {
        Topic topic = Topic.named(topicName)
                .orElseThrow(() -> new BadInputException(InputNames.describeUnknown(
                        "topic",
                        topicName,
                        Arrays.stream(Topic.values()).map(Topic::topicName).toList())));
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        long[] left = {limit};
        brokerOptions.withBrokers(kafka -> TopicScan.read(kafka, topic, follows, raw -> {
            if (left[0]-- > 0) {
                out.println(RecordJson.of(raw));
            }
            return left[0] > 0 && !out.checkError();
        }));
    }
}
