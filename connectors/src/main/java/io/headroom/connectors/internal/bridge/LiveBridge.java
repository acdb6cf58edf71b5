package io.headroom.connectors.internal.bridge;

import io.headroom.connectors.internal.uplink.Inbox;
import io.headroom.connectors.internal.uplink.Outbox;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.kafka.Brokers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** A bridge with its link to Kafka. */
public final class LiveBridge implements AutoCloseable {
    /** Far enough back for whatever may still hold; the bridge's own files cover a longer stop. */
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

    /** It tells of each alarm too, since with Kafka down nobody else can. */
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

    /** Serves these devices from now on. */
    public void revise(BridgeSettings settings) {
        if (bridge.revise(settings)) {
            // A new device must hear of the controls and the plan that came before it.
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
