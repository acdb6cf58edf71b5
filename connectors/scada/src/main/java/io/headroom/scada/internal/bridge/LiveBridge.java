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

    private final Outbox outbox;
    private final Bridge bridge;
    private final KafkaConnection kafka;
    private volatile TopicFollower follower;

    /**
     * Starts at once.
     *
     * @param tell receives messages for the console, including every alarm, since nothing else can show an alarm while
     *     Kafka is down
     */
    public LiveBridge(
            BridgeSettings settings, KafkaConnection kafka, Path folder, InstantSource clock, Consumer<String> tell) {
        outbox = new Outbox(
                kafka,
                Set.of(Topic.TELEMETRY, Topic.ACKS, Topic.ALARMS, Topic.ACTIVATIONS),
                folder.resolve("spool"),
                settings.spoolBytes(),
                tell);
        bridge = new Bridge(settings, folder, clock, record -> {
            outbox.accept(record);
            if (record instanceof Alarm alarm) {
                tell.accept("%s alarm for %s: %s".formatted(alarm.getTime(), alarm.getSubject(), alarm.getMessage()));
            }
        });
        this.kafka = kafka;
        follower = new TopicFollower(kafka, LOOKBACK, bridge::route);
    }

    /** Applies new settings, as {@link Bridge#reconfigure} does. */
    public void reconfigure(BridgeSettings settings) {
        if (bridge.reconfigure(settings)) {
            // Read the topics again, so that a new device gets the control and the plan that were sent before it was
            // added.
            TopicFollower old = follower;
            follower = new TopicFollower(kafka, LOOKBACK, bridge::route);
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
}
