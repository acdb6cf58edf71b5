package io.headroom.engine.internal.kafka;

import io.headroom.schemas.Topic;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;

/**
 * The settings that all of Headroom's Kafka Streams applications share. The keys are written as strings, so that this
 * module does not depend on Kafka Streams.
 */
public final class StreamsSettings {
    private StreamsSettings() {}

    /** The id of an application, which is also the name of its consumer group. */
    public static String applicationId(String name) {
        return "headroom-" + name;
    }

    public static Properties of(String name, KafkaConnection kafka, Path stateDir) {
        Properties settings = kafka.settings();
        settings.put("application.id", applicationId(name));

        settings.put("state.dir", stateDir.toString());
        // A task must never wait for a topic that has no records.
        settings.put("max.task.idle.ms", -1L);
        settings.put("producer.max.request.size", Topic.MAX_RECORD_BYTES);
        settings.put("producer.compression.type", "lz4");
        settings.put("consumer.isolation.level", "read_committed");
        // Without a fixed instance id, a restart after a kill waits 45 s for the dead process to leave the group.
        settings.put(
                "main.consumer.group.instance.id",
                name + "-"
                        + Integer.toHexString(Objects.hash(
                                hostName(), stateDir.toAbsolutePath().toString())));
        // An instance that does not come back is replaced after this timeout.
        settings.put("main.consumer.session.timeout.ms", 10_000);
        settings.put("main.consumer.heartbeat.interval.ms", 1_000);
        return settings;
    }

    /** The host name tells containers apart, since their state folders all have the same path. */
    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return String.valueOf(System.getenv("HOSTNAME"));
        }
    }
}
