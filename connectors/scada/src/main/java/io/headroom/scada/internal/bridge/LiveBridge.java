package io.headroom.scada.internal.bridge;

import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.uplink.Inbox;
import io.headroom.engine.internal.uplink.Outbox;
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
    private static final Map<Topic, Duration> REACH = Map.of(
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
    private final Brokers brokers;
    private volatile Inbox inbox;

    /**
     * Starts at once.
     *
     * @param tell receives messages for the console, including every alarm, since nothing else can show an alarm while
     *     Kafka is down
     */
    public LiveBridge(
            BridgeSettings settings, Brokers brokers, Path folder, InstantSource clock, Consumer<String> tell) {
        outbox = new Outbox(
                brokers,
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
        this.brokers = brokers;
        inbox = new Inbox(brokers, REACH, bridge::take);
    }

    /** Applies new settings, as {@link Bridge#revise} does. */
    public void revise(BridgeSettings settings) {
        if (bridge.revise(settings)) {
            // Read the topics again, so that a new device gets the control and the plan that were sent before it was
            // added.
            Inbox old = inbox;
            inbox = new Inbox(brokers, REACH, bridge::take);
            old.close();
        }
    }

    public Bridge bridge() {
        return bridge;
    }

    public boolean isRunning() {
        return outbox.isRunning() && bridge.isRunning() && inbox.isRunning();
    }

    @Override
    public void close() {
        bridge.close();
        inbox.close();
        outbox.close();
    }
}
