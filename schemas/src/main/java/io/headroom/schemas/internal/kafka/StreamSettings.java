package io.headroom.schemas.internal.kafka;

import io.headroom.schemas.Topic;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;

/** What all of Headroom's Kafka Streams applications have in common. The keys are spelt out, to keep that library out of this module. */
public final class StreamSettings {
    private StreamSettings() {}

    /** Also the name of its consumer group. */
    public static String applicationId(String name) {
        return "headroom-" + name;
    }

    public static Properties of(String name, Brokers brokers, Path stateDir) {
        Properties settings = brokers.settings();
        settings.put("application.id", applicationId(name));

        settings.put("state.dir", stateDir.toString());
        // Nothing may wait for a quiet topic.
        settings.put("max.task.idle.ms", -1L);
        settings.put("producer.max.request.size", Topic.MAX_RECORD_BYTES);
        settings.put("producer.compression.type", "lz4");
        settings.put("consumer.isolation.level", "read_committed");
        // Without a fixed name, a restart after a kill waits 45 s for its own dead group member.
        settings.put(
                "main.consumer.group.instance.id",
                name + "-"
                        + Integer.toHexString(Objects.hash(
                                hostName(), stateDir.toAbsolutePath().toString())));
        // One that does not come back is replaced after this long.
        settings.put("main.consumer.session.timeout.ms", 10_000);
        settings.put("main.consumer.heartbeat.interval.ms", 1_000);
        return settings;
    }

    /** Containers share their folders' names. */
    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return String.valueOf(System.getenv("HOSTNAME"));
        }
    }
}
