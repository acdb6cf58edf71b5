package io.headroom.schemas.internal.kafka;

import io.headroom.schemas.Topic;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * A Kafka cluster, how to log in to it, and how far its topics are split.
 *
 * @param security settings that every client needs; they may hold secrets
 */
public record Brokers(String address, Map<String, String> security, int assetPartitions, int poolPartitions)
        implements Serializable {
    public Brokers {
        security = Map.copyOf(security);
    }

    /** Without TLS or a login, and with the catalogue's partitions. */
    public static Brokers at(String address) {
        return new Brokers(address, Map.of(), Topic.TRIGGERS.partitions(), Topic.ACTIVATIONS.partitions());
    }

    /** Topics with the same key are split alike, so that one task sees all of a key's records. */
    public int partitionsOf(Topic topic) {
        if (topic.partitions() == 1) {
            return 1;
        }
        return topic.keyedBy().equals(Topic.TRIGGERS.keyedBy()) ? assetPartitions : poolPartitions;
    }

    /** A fresh copy, for a client to add to. */
    public Properties settings() {
        var settings = new Properties();
        settings.putAll(security);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        return settings;
    }

    /** No secret may reach a log. */
    @Override
    public String toString() {
        return address;
    }
}
