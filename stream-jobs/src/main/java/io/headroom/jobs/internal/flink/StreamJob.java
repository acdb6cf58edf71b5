package io.headroom.jobs.internal.flink;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.KafkaRecords;
import io.headroom.engine.internal.kafka.StreamsSettings;
import io.headroom.engine.internal.stage.ReloadingStage;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.jobs.internal.detect.DetectionStage;
import io.headroom.jobs.internal.ledger.LedgerStage;
import io.headroom.jobs.internal.market.ForecastStage;
import io.headroom.jobs.internal.market.ImbalanceStage;
import io.headroom.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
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
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * Defines the Flink job. Time comes from ticks and not from watermarks, so a quiet topic stalls nothing. The ledger is
 * written exactly once. All other output is written at least once, since a transaction would hold it back until the
 * next checkpoint.
 */
public final class StreamJob {
    public static final String NAME = "stream-jobs";

    private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

    private StreamJob() {}

    public static List<Stage> stages(FleetSource fleet, MarketPolicy policy) {
        return List.of(
                new ReloadingStage<FleetIndex>(fleet, current -> new ForecastStage(current, policy)),
                new ReloadingStage<FleetIndex>(fleet, current -> new ImbalanceStage(current.market())),
                new ReloadingStage<FleetIndex>(fleet, current -> new DetectionStage(current, policy)),
                new ReloadingStage<FleetIndex>(fleet, current -> new LedgerStage(current, policy)));
    }

    /** Sets the options that the job requires, and gives defaults to those that the cluster has not set. */
    public static void addDefaults(Configuration settings) {
        // Stored state can only be restored with the same number of key groups.
        settings.setString("pipeline.max-parallelism", "128");
        settings.setString("pipeline.generic-types", "false");
        settings.setString("pipeline.auto-generate-uids", "false");
        Map.of(
                        "pipeline.name",
                        "headroom",
                        "pipeline.object-reuse",
                        "true",
                        "execution.buffer-timeout.interval",
                        "0 ms",
                        "execution.checkpointing.interval",
                        "4 s",
                        "execution.checkpointing.min-pause",
                        "2 s",
                        "execution.checkpointing.externalized-checkpoint-retention",
                        "RETAIN_ON_CANCELLATION",
                        // The job keeps restarting, so that it outlasts any outage of the broker.
                        "restart-strategy.type",
                        "exponential-delay",
                        "restart-strategy.exponential-delay.max-backoff",
                        "5 s")
                .forEach((key, value) -> settings.setString(key, settings.getString(key, value)));
    }

    public static void define(
            StreamExecutionEnvironment env, List<Stage> stages, KafkaConnection kafka, boolean isReplay) {
        KafkaSource<KeyedRawRecord> source = KafkaSource.<KeyedRawRecord>builder()
                .setProperties(kafka.settings())
                .setGroupId(StreamsSettings.applicationId(NAME))
                .setTopics(stages.stream()
                        .flatMap(stage -> stage.inputs().stream())
                        .distinct()
                        .map(Topic::topicName)
                        .toList())

                // A live job without a checkpoint must rebuild its state from the start of the topics. A resumed replay
                // is given its state.
                .setStartingOffsets(
                        isReplay
                                ? OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST)
                                : OffsetsInitializer.earliest())
                .setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
                .setDeserializer(new RawRecordDeserializer())
                .build();
        SingleOutputStreamOperator<KeyedRawRecord> routed = env.fromSource(
                        source, WatermarkStrategy.noWatermarks(), "topics")
                .uid("source")
                .process(new RecordRouter(stages), KeyedRawRecord.TYPE)
                .name("router")
                .uid("router");
        DataStream<KeyedRawRecord> sent = routed;
        for (Stage stage : stages) {
            sent = sent.union(routed.getSideOutput(RecordRouter.tagOf(stage))
                    .keyBy(keyed -> keyed.stageKey, Types.STRING)
                    .process(new StageFunction(stage, isReplay), KeyedRawRecord.TYPE)
                    .name(stage.name())
                    .uid(stage.name()));
        }
        SingleOutputStreamOperator<KeyedRawRecord> all =
                sent.map(keyed -> keyed, KeyedRawRecord.TYPE).name("outbox").uid("outbox");
        String ledger = Topic.LEDGER.topicName();
        all.filter(keyed -> !keyed.topic.equals(ledger))
                .uid("not-ledger")
                .sinkTo(sink(kafka, DeliveryGuarantee.AT_LEAST_ONCE, 0))
                .name("at least once")
                .uid("sink");
        all.filter(keyed -> keyed.topic.equals(ledger))
                .uid("only-ledger")
                .sinkTo(sink(kafka, DeliveryGuarantee.EXACTLY_ONCE, 100))
                .name("exactly once")
                .uid("ledger-sink");
    }

    private static KafkaSink<KeyedRawRecord> sink(KafkaConnection kafka, DeliveryGuarantee guarantee, int lingerMs) {
        KafkaRecordSerializationSchema<KeyedRawRecord> serializer =
                (keyed, context, timestamp) -> KafkaRecords.toProducer(keyed.toRawRecord());
        return KafkaSink.<KeyedRawRecord>builder()
                .setKafkaProducerConfig(kafka.settings())
                .setDeliveryGuarantee(guarantee)
                .setTransactionalIdPrefix("headroom-" + guarantee)
                .setProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Long.toString(TRANSACTION_TIMEOUT.toMillis()))
                .setProperty(ProducerConfig.LINGER_MS_CONFIG, Integer.toString(lingerMs))
                .setProperty(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4")
                .setProperty(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(Topic.MAX_RECORD_BYTES))
                .setRecordSerializer(serializer)
                .build();
    }

    /** Leaves the bytes undecoded, so that an unreadable record reaches the router and becomes a dead letter. */
    private static final class RawRecordDeserializer implements KafkaRecordDeserializationSchema<KeyedRawRecord> {
        private static final long serialVersionUID = 1L;

        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<KeyedRawRecord> out) {
            out.collect(KeyedRawRecord.of(KafkaRecords.fromConsumer(record), ""));
        }

        @Override
        public TypeInformation<KeyedRawRecord> getProducedType() {
            return KeyedRawRecord.TYPE;
        }
    }
}
