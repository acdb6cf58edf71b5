package io.headroom.cli.testing;

import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.cli.internal.stack.Ports;
import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.engine.internal.kafka.TopicAdmin;
import io.headroom.engine.internal.kafka.TopicScan;
import io.headroom.schemas.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.testcontainers.kafka.KafkaContainer;

/** The broker of every integration test: embedded, or in a container under the Maven profile {@code testcontainers}. */
public record TestBroker(KafkaConnection kafka, Runnable stop) implements AutoCloseable {

    public static TestBroker start(Path dir) {
        if ("container".equals(System.getProperty("headroom.test.broker"))) {
            var container = new KafkaContainer("apache/kafka:4.2.0");
            container.start();
            KafkaConnection kafka = KafkaConnection.at(container.getBootstrapServers());
            TopicAdmin.prepare(kafka);
            return new TestBroker(kafka, container::stop);
        }
        var embedded = new EmbeddedBroker(dir, Ports.findFree());
        return new TestBroker(embedded.kafka(), embedded::close);
    }

    public String address() {
        return kafka.address();
    }

    /** Reads every committed record that the topic holds now. */
    public <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type) {
        List<T> records = new ArrayList<>();
        TopicScan.read(kafka, topic, false, raw -> records.add(type.cast(raw.decode())));
        return records;
    }

    @Override
    public void close() {
        stop.run();
    }
}
