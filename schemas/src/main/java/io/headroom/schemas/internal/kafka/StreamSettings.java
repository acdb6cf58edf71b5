package io.headroom.schemas.internal.kafka;

import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.util.Properties;

/** What all of Headroom's Kafka Streams applications have in common. The keys are spelt out, to keep that library out of this module. */
public final class StreamSettings {
    private StreamSettings() {}

    public static Properties of(String name, String bootstrapServers, Path stateDir) {
        var settings = new Properties();
        settings.put("application.id", "headroom-" + name);
        settings.put("bootstrap.servers", bootstrapServers);
        settings.put("state.dir", stateDir.toString());
        // Nothing may wait for a quiet topic.
        settings.put("max.task.idle.ms", -1L);
        settings.put("producer.max.request.size", Topic.MAX_RECORD_BYTES);
        settings.put("producer.compression.type", "lz4");
        settings.put("consumer.isolation.level", "read_committed");
        // Without a fixed name, a restart after a kill waits 45 s for its own dead group member.
        settings.put(
                "main.consumer.group.instance.id",
                name + "-" + Integer.toHexString(stateDir.toAbsolutePath().hashCode()));
        return settings;
    }
}
