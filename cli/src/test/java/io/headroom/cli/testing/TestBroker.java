package io.headroom.cli.testing;

import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.engine.internal.kafka.Brokers;
import io.headroom.engine.internal.kafka.Cluster;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.testcontainers.kafka.KafkaContainer;

/** The broker of every integration test: embedded, or in a container under the Maven profile {@code testcontainers}. */
public record TestBroker(Brokers brokers, Runnable stop) implements AutoCloseable {

    public static TestBroker start(Path dir) {
        if ("container".equals(System.getProperty("headroom.test.broker"))) {
            var container = new KafkaContainer("apache/kafka:4.2.0");
            container.start();
            Brokers brokers = Brokers.at(container.getBootstrapServers());
            Cluster.prepare(brokers);
            return new TestBroker(brokers, container::stop);
        }
        var embedded = new EmbeddedBroker(dir, Ports.free());
        return new TestBroker(embedded.brokers(), embedded::close);
    }

    public String address() {
        return brokers.address();
    }

    /** Reads every committed record that the topic holds now. */
    public <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        List<T> records = new ArrayList<>();
        TopicScan.read(brokers, topic, false, letter -> records.add(type.cast(letter.open())));
        return records;
    }

    @Override
    public void close() {
        stop.run();
    }
}
