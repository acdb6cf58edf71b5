package io.headroom.schemas;

import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** The catalogue of topics. Each carries one record type, keyed by a UTF-8 string. */
public enum Topic {
    PRICES("prices", Prices.class, "market", r -> r.getMarket().name(), 1, 400),
    FORECASTS("forecasts", Forecast.class, "series", Forecast::getSeries, 1, 30),
    OBSERVATIONS("observations", Observation.class, "series", Observation::getSeries, 1, 90),
    BALANCE_DELTA("balance-delta", BalanceDelta.class, "constant", r -> "balance", 1, 30),
    IMBALANCE(
            "imbalance", ImbalancePrice.class, "quarter-hour", r -> r.getStart().toString(), 1, 400),
    ACTIVATIONS("activations", Activation.class, "pool", Activation::getPoolId, 2, 90),
    FILLS("fills", Fill.class, "pool", Fill::getPoolId, 2, 400),
    METER_DATA("meter-data", MeterData.class, "asset", MeterData::getAssetId, 1, 400),
    TELEMETRY("telemetry", Telemetry.class, "asset", Telemetry::getAssetId, 4, 30),
    CONTROLS("controls", Control.class, "asset", Control::getAssetId, 1, Topic.FOR_EVER),
    TRIGGERS("triggers", Trigger.class, "asset", Trigger::getAssetId, 4, 8),
    ESTIMATES("estimates", AssetEstimate.class, "asset", AssetEstimate::getAssetId, 1, 90),
    PLANS("plans", Plan.class, "asset", Plan::getAssetId, 4, 7),
    LADDERS("ladders", Ladder.class, "pool", Ladder::getPoolId, 2, 2),
    CURVES("curves", BidCurve.class, "pool", BidCurve::getPoolId, 2, 7),
    ORDERS("orders", Order.class, "pool", Order::getPoolId, 2, Topic.FOR_EVER),
    POSITIONS("positions", Position.class, "pool", Position::getPoolId, 2, 400),
    BIDS("bids", BidMessage.class, "pool", BidMessage::getPoolId, 2, Topic.FOR_EVER),
    BACKING("backing", Backing.class, "pool", Backing::getPoolId, 2, 7),
    COMMANDS("commands", Command.class, "asset", Command::getAssetId, 4, 30),
    ACKS("acks", Ack.class, "asset", Ack::getAssetId, 4, 30),
    BASELINES("baselines", Baseline.class, "pool", Baseline::getPoolId, 2, 90),
    DELIVERIES("deliveries", Delivery.class, "pool", Delivery::getPoolId, 2, 90),
    LEDGER("ledger", LedgerEntry.class, "pool/asset/quarter-hour", Topic::ledgerKey, 2, Topic.FOR_EVER),
    ALARMS("alarms", Alarm.class, "asset or pool", Alarm::getSubject, 1, 400),
    FEEDS("feeds", FeedStatus.class, "feed", FeedStatus::getId, 1, 7),
    AUDIT("audit", Audit.class, "asset or pool", Audit::getSubject, 1, Topic.FOR_EVER),
    DEAD_LETTERS("dead-letters", DeadLetter.class, "source topic", DeadLetter::getTopic, 1, Topic.FOR_EVER),
    CLOCK("clock", Tick.class, "pool", Tick::getPoolId, 2, 30),
    RECEIPTS("receipts", Receipt.class, "stage", Receipt::getStage, 1, 1);

    /** The size limit of a record on any topic. It fits a position that names every asset of the largest fleet. */
    public static final int MAX_RECORD_BYTES = 8 << 20;

    private static final int FOR_EVER = -1;
    private static final Map<Class<?>, Topic> BY_TYPE =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(Topic::recordType, topic -> topic));

    private final String topicName;
    private final Class<? extends SpecificRecord> recordType;
    private final String keyedBy;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Function<SpecificRecord, String> key;

    private final int partitions;
    private final int retentionDays;

    <T extends SpecificRecord> Topic(
            String topicName,
            Class<T> recordType,
            String keyedBy,
            Function<T, String> key,
            int partitions,
            int retentionDays) {
        this.topicName = topicName;
        this.recordType = recordType;
        this.keyedBy = keyedBy;
        this.key = record -> key.apply(recordType.cast(record));
        this.partitions = partitions;
        this.retentionDays = retentionDays;
    }

    /** The topic that carries this record. */
    public static Topic of(SpecificRecord record) {
        Topic topic = BY_TYPE.get(record.getClass());
        if (topic == null) {
            throw new IllegalArgumentException(
                    "no topic carries " + record.getSchema().getFullName());
        }
        return topic;
    }

    public static Optional<Topic> named(String topicName) {
        return Arrays.stream(values())
                .filter(topic -> topic.topicName.equals(topicName))
                .findFirst();
    }

    public String topicName() {
        return topicName;
    }

    public Class<? extends SpecificRecord> recordType() {
        return recordType;
    }

    /** What the topic is keyed by, in words, such as "asset" or "pool". */
    public String keyedBy() {
        return keyedBy;
    }

    public String keyOf(SpecificRecord record) {
        return key.apply(record);
    }

    public int partitions() {
        return partitions;
    }

    /** How long the topic keeps its records; empty if it keeps them for ever. */
    public Optional<Duration> retention() {
        return retentionDays == FOR_EVER ? Optional.empty() : Optional.of(Duration.ofDays(retentionDays));
    }

    private static String ledgerKey(LedgerEntry entry) {
        return entry.getPoolId() + "/" + Objects.requireNonNullElse(entry.getAssetId(), "") + "/" + entry.getStart();
    }
}
