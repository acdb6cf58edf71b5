package io.headroom.engine.internal.kafka;

import io.headroom.schemas.Topic;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * How to reach a Kafka cluster and log in to it, and how many partitions Headroom's topics have there.
 *
 * @param security the TLS and login settings that every client needs; they may hold secrets
 */
public record KafkaConnection(String address, Map<String, String> security, int assetPartitions, int poolPartitions)
        implements Serializable {
    public KafkaConnection {
        security = Map.copyOf(security);
    }

    /** A cluster without TLS or a login, whose topics have the default number of partitions. */
    public static KafkaConnection at(String address) {
        return new KafkaConnection(address, Map.of(), Topic.TRIGGERS.partitions(), Topic.ACTIVATIONS.partitions());
    }

    /** Topics with the same key have the same number of partitions, so that one task sees all records of a key. */
    public int partitionsOf(Topic topic) {
        if (topic.partitions() == 1) {
            return 1;
        }
        return topic.keyedBy().equals(Topic.TRIGGERS.keyedBy()) ? assetPartitions : poolPartitions;
    }

    /** A new copy of the client settings, which the caller may add to. */
    public Properties settings() {
        var settings = new Properties();
        settings.putAll(security);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        return settings;
    }

    /** Gives only the address, so that no secret reaches a log. */
    @Override
    public String toString() {
        return address;
    }
}
