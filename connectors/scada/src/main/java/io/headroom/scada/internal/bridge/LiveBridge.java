package io.headroom.scada.internal.bridge;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.uplink.Outbox;
import io.headroom.engine.internal.uplink.TopicFollower;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** A {@link Bridge} that is connected to Kafka. */
public final class LiveBridge implements AutoCloseable {
    /**
     * How far back each topic is read at the start: far enough to find any record that may still be in force. After a
     * longer stop, the bridge's own files supply what it knew before.
     */
    private static final Map<Topic, Duration> LOOKBACK = Map.of(
            Topic.CONTROLS,
            Duration.ofDays(100 * 366),
            Topic.PLANS,
            Duration.ofHours(7),
            Topic.COMMANDS,
            Duration.ofMinutes(30),
            Topic.BASELINES,
            Duration.ofSeconds(15),
            Topic.DELIVERIES,
            Duration.ofSeconds(15));

    /** The topics that a bridge reads. */
    public static final Set<Topic> INPUTS = Set.copyOf(LOOKBACK.keySet());

    /**
     * Sees the records that pass between the bridge and Kafka. A caller that moves the clock by hand needs this to know
     * when the bridge has caught up.
     */
    public interface TrafficListener {
        /** Called before the record can reach Kafka. */
        default void onSending(SpecificRecord record) {}

        /** Called once the record is queued for its devices, so that the next poll acts on it. */
        default void onReceived(SpecificRecord record) {}
    }

    private final TrafficListener listener;
    private final Outbox outbox;
    private final Bridge bridge;
    private final KafkaConnection kafka;
    private volatile TopicFollower follower;

    /**
     * Starts at once.
     *
     * @param console receives messages for the operator, including every alarm, since nothing else can show an alarm
     *     while Kafka is down
     */
    public LiveBridge(
            BridgeSettings settings,
            KafkaConnection kafka,
            Path folder,
            InstantSource clock,
            Consumer<String> console) {
        this(settings, kafka, folder, clock, console, new TrafficListener() {});
    }

    public LiveBridge(
            BridgeSettings settings,
            KafkaConnection kafka,
            Path folder,
            InstantSource clock,
            Consumer<String> console,
            TrafficListener listener) {
        this.kafka = kafka;
        this.listener = listener;
        outbox = new Outbox(
                kafka,
                Set.of(Topic.TELEMETRY, Topic.ACKS, Topic.ALARMS, Topic.ACTIVATIONS),
                folder.resolve("spool"),
                settings.spoolBytes(),
                console);
        bridge = new Bridge(settings, folder, clock, record -> {
            listener.onSending(record);
            outbox.accept(record);
            if (record instanceof Alarm alarm) {
                console.accept(
                        "%s alarm for %s: %s".formatted(alarm.getTime(), alarm.getSubject(), alarm.getMessage()));
            }
        });
        follower = new TopicFollower(kafka, LOOKBACK, this::receive);
    }

    /** Applies new settings, as {@link Bridge#reconfigure} does. */
    public void reconfigure(BridgeSettings settings) {
        if (bridge.reconfigure(settings)) {
            // Read the topics again, so that a new device gets the control and the plan that were sent before it was
            // added.
            TopicFollower old = follower;
            follower = new TopicFollower(kafka, LOOKBACK, this::receive);
            old.close();
        }
    }

    public Bridge bridge() {
        return bridge;
    }

    public boolean isRunning() {
        return outbox.isRunning() && bridge.isRunning() && follower.isRunning();
    }

    @Override
    public void close() {
        bridge.close();
        follower.close();
        outbox.close();
    }

    private void receive(SpecificRecord record) {
        bridge.route(record);
        listener.onReceived(record);
    }
}
