package io.headroom.scada.internal.link;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.headroom.domain.internal.Cells;
import io.headroom.settings.internal.config.Credentials;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.LoggerFactory;

/**
 * A device that reports JSON on one MQTT topic and takes JSON commands from another. Commands are neither retained nor
 * queued, so a device that reconnects never gets an old one.
 */
final class MqttEndpoint implements Endpoint {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LARGEST_MESSAGE_BYTES = 1 << 20;

    private record Key(Tag tag, JsonPointer pointer, Scaling scaling) {}

    private record Heard(Sample sample, long atNanos) {}

    private final String url;
    private final String stateTopic;
    private final String commandTopic;
    private final Duration mostAge;
    private final Credentials credentials;
    private final List<Key> keys;

    MqttEndpoint(Field field, List<Tag> tags, Path folder) {
        Section settings = field.section(
                Stream.concat(Stream.of("url", "state_topic", "command_topic", "max_age_s"), Credentials.KEYS.stream())
                        .toList());
        url = settings.get("url").text().replaceFirst("^mqtts:", "ssl:").replaceFirst("^mqtt:", "tcp:");
        if (!url.matches("(ssl|tcp)://[^/@ ]+")) {
            throw settings.get("url")
                    .error("must be written like mqtts://broker:8883, or mqtt://broker:1883 without TLS");
        }
        stateTopic = topic(settings.get("state_topic"));
        commandTopic = topic(settings.get("command_topic"));
        if (stateTopic.equals(commandTopic)) {
            throw settings.get("command_topic").error("must differ from state_topic");
        }
        mostAge = Duration.ofMillis(Math.round(1000 * settings.number("max_age_s", new Range(0.1, 900), 60)));
        credentials = new Credentials(settings, folder);
        if (url.startsWith("tcp:")
                && !(credentials.password.isEmpty() && credentials.trusted.isEmpty() && credentials.chain.isEmpty())) {
            throw settings.get("url").error("must start with mqtts:// to use a password or certificates");
        }
        Map<String, Tag> taken = new HashMap<>();
        keys = tags.stream()
                .map(tag -> tag.read(
                        section -> {
                            String key = section.get("key").text();
                            Endpoints.claim(
                                    taken, (tag.use() == Tag.Use.WRITE ? "command" : "state") + " key " + key, tag);
                            if (tag.use() == Tag.Use.WRITE && key.contains("/")) {
                                throw tag.error("a command is a flat object, so its keys have no slash");
                            }
                            return new Key(
                                    tag,
                                    JsonPointer.compile(key.startsWith("/") ? key : "/" + key),
                                    Scaling.of(section));
                        },
                        "key",
                        "scale",
                        "offset"))
                .toList();
    }

    @Override
    public Map<String, Tag> writtenPlaces() {
        return keys.stream()
                .filter(key -> key.tag.name().equals(Tag.HEARTBEAT))
                .collect(Collectors.toMap(key -> url + " topic " + commandTopic, Key::tag));
    }

    @Override
    public Link open(Runnable wake) throws IOException {
        Open link = null;
        try {
            link = new Open(
                    new MqttClient(
                            url,
                            "headroom" + Long.toHexString(new SecureRandom().nextLong() >>> 8),
                            new MemoryPersistence()),
                    wake);
            link.connect();
            return link;
        } catch (MqttException | GeneralSecurityException | IllegalArgumentException e) {
            if (link != null) {
                link.close();
            }
            throw Endpoints.failure(e);
        }
    }

    private static String topic(Field field) {
        if (field.text().contains("+") || field.text().contains("#")) {
            throw field.error("must be one topic, without + or #");
        }
        return field.text();
    }

    private final class Open implements Link {
        private final MqttClient client;
        private final Runnable wake;
        private final Map<String, Heard> heard = new ConcurrentHashMap<>();
        private volatile long reportedNanos = System.nanoTime();
        private volatile boolean hasReported;

        Open(MqttClient client, Runnable wake) {
            this.client = client;
            this.wake = wake;
        }

        @Override
        public Map<String, Sample> read() throws IOException {
            long now = System.nanoTime();
            if (!client.isConnected()) {
                throw new IOException("the connection to " + url + " has closed");
            }
            if (now - reportedNanos > mostAge.toNanos()) {
                throw new IOException("no readable report on " + stateTopic + " for " + mostAge.toSeconds() + " s");
            }
            Map<String, Sample> samples = new HashMap<>();
            for (Key key : hasReported ? keys : List.<Key>of()) {
                Heard last = heard.get(key.tag.name());
                // The written tags are read from the command topic, where other bridges are heard too. Until a command
                // is heard they read -1, so that the heartbeat looks still rather than released.
                samples.put(
                        key.tag.name(),
                        key.tag.use() == Tag.Use.WRITE
                                ? last == null ? Sample.of(-1) : last.sample
                                : last == null || now - last.atNanos > mostAge.toNanos()
                                        ? Sample.bad("is not reported")
                                        : last.sample);
            }
            return samples;
        }

        @Override
        public void write(Map<String, Double> values) throws IOException {
            ObjectNode message = JSON.createObjectNode();
            for (Key key : keys) {
                Double value = values.get(key.tag.name());
                if (value != null) {
                    message.put(
                            key.pointer.getMatchingProperty(),
                            new BigDecimal(Cells.of(Math.rint(key.scaling.raw(value) * 1e6) / 1e6)));
                }
            }
            try {
                client.publish(commandTopic, JSON.writeValueAsBytes(message), 0, false);
            } catch (MqttException e) {
                throw Endpoints.failure(e);
            }
        }

        /** The connection stays open, because a quiet device is only heard again if the bridge keeps listening. */
        @Override
        public boolean isSound() {
            return client.isConnected();
        }

        @Override
        public void close() {
            try {
                if (client.isConnected()) {
                    client.disconnectForcibly(100, 500);
                }
                client.close(true);
            } catch (MqttException e) {
                LoggerFactory.getLogger(MqttEndpoint.class).debug("closing failed", e);
            }
        }

        private void connect() throws MqttException, GeneralSecurityException, IOException {
            var options = new MqttConnectOptions();
            options.setConnectionTimeout((int) Endpoints.TIMEOUT.toSeconds());
            options.setKeepAliveInterval(10);
            if (url.startsWith("ssl:")) {
                options.setSocketFactory(credentials.tls().getSocketFactory());
                options.setHttpsHostnameVerificationEnabled(true);
            }
            if (!credentials.user.isEmpty()) {
                options.setUserName(credentials.user);
                options.setPassword(credentials.password.toCharArray());
            }
            client.setTimeToWait(2 * Endpoints.TIMEOUT.toMillis());
            client.connect(options);
            client.subscribe(commandTopic, 0, (topic, message) -> take(message, true));
            client.subscribe(stateTopic, 0, (topic, message) -> take(message, false));
        }

        /**
         * Stores the tags in a message. A retained message is ignored, since its age is unknown. A key that a report
         * leaves out keeps its value until that is older than {@code max_age_s}.
         */
        private void take(MqttMessage message, boolean isCommand) {
            if (message.isRetained() || message.getPayload().length > LARGEST_MESSAGE_BYTES) {
                return;
            }
            JsonNode report;
            try {
                report = JSON.readTree(message.getPayload());
            } catch (IOException notJson) {
                return;
            }
            boolean isNews = false;
            boolean isReport = false;
            for (Key key : keys) {
                JsonNode value = report.at(key.pointer);
                if ((key.tag.use() == Tag.Use.WRITE) == isCommand && !value.isMissingNode()) {
                    Sample sample = value.isNumber() || value.isBoolean()
                            ? key.scaling.value(value.asDouble())
                            : Sample.bad("is no number");
                    Heard before = heard.put(key.tag.name(), new Heard(sample, System.nanoTime()));
                    isNews |= key.tag.use() == Tag.Use.EVENT && (before == null || !before.sample.equals(sample));
                    isReport = !isCommand;
                }
            }
            if (isReport) {
                reportedNanos = System.nanoTime();
                hasReported = true;
            }
            if (isNews) {
                wake.run();
            }
        }
    }
}
