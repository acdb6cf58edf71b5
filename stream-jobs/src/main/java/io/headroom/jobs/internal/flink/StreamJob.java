package io.headroom.jobs.internal.flink;

import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.jobs.internal.detect.DetectStage;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.jobs.internal.market.ForecastStage;
import io.headroom.jobs.internal.market.ImbalanceStage;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.stage.Letter;
import io.headroom.schemas.internal.stage.Stage;
import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * The Flink job. Time comes from ticks and not from watermarks, so a quiet topic stalls nothing. The ledger is written
 * exactly once; all else at least once, since a transaction would hold it back until the next checkpoint.
 */
public final class StreamJob {
    static final String NAME = "stream-jobs";

    private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

    private StreamJob() {}

    public static List<Stage> stages(Roster roster, Policy policy) {
        return List.of(
                new ForecastStage(roster, policy),
                new ImbalanceStage(roster.market()),
                new DetectStage(roster, policy),
                new LedgerStage(roster, policy));
    }

    static void define(
            StreamExecutionEnvironment env, List<Stage> stages, String bootstrapServers, boolean signsReceipts) {
        KafkaSource<Parcel> source = KafkaSource.<Parcel>builder()
                .setBootstrapServers(bootstrapServers)
                .setGroupId("headroom-" + NAME)
                .setTopics(stages.stream()
                        .flatMap(stage -> stage.inputs().stream())
                        .distinct()
                        .map(Topic::topicName)
                        .toList())
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
                .setDeserializer(new Unpack())
                .build();
        SingleOutputStreamOperator<Parcel> routed = env.fromSource(source, WatermarkStrategy.noWatermarks(), "topics")
                .uid("source")
                .process(new Router(stages), Parcel.TYPE)
                .name("router")
                .uid("router");
        DataStream<Parcel> sent = routed;
        for (Stage stage : stages) {
            sent = sent.union(routed.getSideOutput(Router.tagOf(stage))
                    .keyBy(parcel -> parcel.stageKey, Types.STRING)
                    .process(new StageFunction(stage, signsReceipts), Parcel.TYPE)
                    .name(stage.name())
                    .uid(stage.name()));
        }
        SingleOutputStreamOperator<Parcel> all =
                sent.map(parcel -> parcel, Parcel.TYPE).name("outbox").uid("outbox");
        String ledger = Topic.LEDGER.topicName();
        all.filter(parcel -> !parcel.topic.equals(ledger))
                .uid("not-ledger")
                .sinkTo(sink(bootstrapServers, DeliveryGuarantee.AT_LEAST_ONCE, 0))
                .name("at least once")
                .uid("sink");
        all.filter(parcel -> parcel.topic.equals(ledger))
                .uid("only-ledger")
                .sinkTo(sink(bootstrapServers, DeliveryGuarantee.EXACTLY_ONCE, 100))
                .name("exactly once")
                .uid("ledger-sink");
    }

    private static KafkaSink<Parcel> sink(String bootstrapServers, DeliveryGuarantee guarantee, int lingerMs) {
        KafkaRecordSerializationSchema<Parcel> pack =
                (parcel, context, timestamp) -> parcel.letter().toProducerRecord();
        return KafkaSink.<Parcel>builder()
                .setBootstrapServers(bootstrapServers)
                .setDeliveryGuarantee(guarantee)
                .setTransactionalIdPrefix("headroom-" + guarantee)
                .setProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Long.toString(TRANSACTION_TIMEOUT.toMillis()))
                .setProperty(ProducerConfig.LINGER_MS_CONFIG, Integer.toString(lingerMs))
                .setProperty(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4")
                .setProperty(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(Topic.MAX_RECORD_BYTES))
                .setRecordSerializer(pack)
                .build();
    }

    /** Leaves the bytes as they are, so that an unreadable record reaches the router and its dead letter. */
    private static final class Unpack implements KafkaRecordDeserializationSchema<Parcel> {
        private static final long serialVersionUID = 1L;

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Parcel> out) {
            out.collect(Parcel.of(Letter.of(record), ""));
        }

        @Override
        public TypeInformation<Parcel> getProducedType() {
            return Parcel.TYPE;
        }
    }
}
