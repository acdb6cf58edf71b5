package io.headroom.jobs.internal.flink;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.schemas.Topic;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * Sends each record to the side output of every stage that reads it, once for each of its keys. The main output carries
 * the dead letters.
 */
final class RecordRouter extends ProcessFunction<KeyedRawRecord, KeyedRawRecord> {
    private static final long serialVersionUID = 1L;

    private final List<Stage> stages;
    private final List<Set<Topic>> inputs;
    private final List<OutputTag<KeyedRawRecord>> tags;

    RecordRouter(List<Stage> stages) {
        this.stages = List.copyOf(stages);
        inputs = stages.stream().map(Stage::inputs).toList();
        tags = stages.stream().map(RecordRouter::tagOf).toList();
    }

    static OutputTag<KeyedRawRecord> tagOf(Stage stage) {
        return new OutputTag<>(stage.name(), KeyedRawRecord.TYPE);
    }

    @Override
    public void processElement(KeyedRawRecord keyed, Context context, Collector<KeyedRawRecord> deadLetters) {
        RawRecord raw = keyed.toRawRecord();
        List<List<String>> keysByStage;
        try {
            SpecificRecord record = raw.decode();
            keysByStage = IntStream.range(0, stages.size())
                    .mapToObj(i -> inputs.get(i).contains(Topic.of(record))
                            ? stages.get(i).route(record)
                            : List.<String>of())
                    .toList();
        } catch (RuntimeException e) {
            deadLetters.collect(KeyedRawRecord.of(raw.toDeadLetter(StreamJob.NAME, e), ""));
            return;
        }
        for (int i = 0; i < stages.size(); i++) {
            for (String key : keysByStage.get(i)) {
                context.output(tags.get(i), KeyedRawRecord.of(raw, key));
            }
        }
    }
}
