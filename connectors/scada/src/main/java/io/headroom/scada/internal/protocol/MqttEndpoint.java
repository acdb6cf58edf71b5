package io.headroom.scada.internal.protocol;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.headroom.domain.internal.CsvCells;
import io.headroom.settings.internal.config.Credentials;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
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
final class MqttEndpoint implements DeviceEndpoint {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_MESSAGE_BYTES = 1 << 20;

    private record JsonKey(Tag tag, JsonPointer pointer, TagScaling scaling) {}

    private record ReceivedSample(TagSample sample, long atNanos) {}

    private final String url;
    private final String stateTopic;
    private final String commandTopic;
    private final Duration maxAge;
    private final Credentials credentials;
    private final List<JsonKey> keys;

    MqttEndpoint(YamlField field, List<Tag> tags, Path folder) {
        YamlSection settings = field.section(
                Stream.concat(Stream.of("url", "state_topic", "command_topic", "max_age_s"), Credentials.KEYS.stream())
                        .toList());
        url = settings.get("url").text().replaceFirst("^mqtts:", "ssl:").replaceFirst("^mqtt:", "tcp:");
        if (!url.matches("(ssl|tcp)://[^/@ ]+")) {
            throw settings.get("url")
                    .error("must be written like mqtts://broker:8883, or mqtt://broker:1883 without TLS");
        }
        stateTopic = readTopic(settings.get("state_topic"));
        commandTopic = readTopic(settings.get("command_topic"));
        if (stateTopic.equals(commandTopic)) {
            throw settings.get("command_topic").error("must differ from state_topic");
        }
        maxAge = Duration.ofMillis(Math.round(1000 * settings.number("max_age_s", new NumberRange(0.1, 900), 60)));
        credentials = new Credentials(settings, folder);
        if (url.startsWith("tcp:")
                && !(credentials.password.isEmpty() && credentials.trusted.isEmpty() && credentials.chain.isEmpty())) {
            throw settings.get("url").error("must start with mqtts:// to use a password or certificates");
        }
        Map<String, Tag> taken = new HashMap<>();
        keys = tags.stream()
                .map(tag -> tag.parse(
                        section -> {
                            String key = section.get("key").text();
                            EndpointFactory.reserveAddress(
                                    taken, (tag.use() == Tag.Use.WRITE ? "command" : "state") + " key " + key, tag);
                            if (tag.use() == Tag.Use.WRITE && key.contains("/")) {
                                throw tag.error(
                                        "a command is a flat JSON object, so its keys must not contain a slash");
                            }
                            return new JsonKey(
                                    tag,
                                    JsonPointer.compile(key.startsWith("/") ? key : "/" + key),
                                    TagScaling.of(section));
                        },
                        "key",
                        "scale",
                        "offset"))
                .toList();
    }

    @Override
    public Map<String, Tag> writtenAddresses() {
        return keys.stream()
                .filter(jsonKey -> jsonKey.tag.name().equals(Tag.HEARTBEAT))
                .collect(Collectors.toMap(jsonKey -> url + " topic " + commandTopic, JsonKey::tag));
    }

    @Override
    public DeviceConnection connect(Runnable onEvent) throws IOException {
        MqttConnection connection = null;
        try {
            connection = new MqttConnection(
                    new MqttClient(
                            url,
                            "headroom" + Long.toHexString(new SecureRandom().nextLong() >>> 8),
                            new MemoryPersistence()),
                    onEvent);
            connection.connect();
            return connection;
        } catch (MqttException | GeneralSecurityException | IllegalArgumentException e) {
            if (connection != null) {
                connection.close();
            }
            throw EndpointFactory.asIoException(e);
        }
    }

    private static String readTopic(YamlField field) {
        if (field.text().contains("+") || field.text().contains("#")) {
            throw field.error("must be one topic, without + or #");
        }
        return field.text();
    }

    private final class MqttConnection implements DeviceConnection {
        private final MqttClient client;
        private final Runnable onEvent;
        private final Map<String, ReceivedSample> received = new ConcurrentHashMap<>();
        private volatile long reportedNanos = System.nanoTime();
        private volatile boolean hasReported;

        MqttConnection(MqttClient client, Runnable onEvent) {
            this.client = client;
            this.onEvent = onEvent;
        }

        @Override
        public Map<String, TagSample> read() throws IOException {
            long now = System.nanoTime();
            if (!client.isConnected()) {
                throw new IOException("the connection to " + url + " has closed");
            }
            if (now - reportedNanos > maxAge.toNanos()) {
                throw new IOException("no readable report on " + stateTopic + " for " + maxAge.toSeconds() + " s");
            }
            Map<String, TagSample> samples = new HashMap<>();
            for (JsonKey jsonKey : hasReported ? keys : List.<JsonKey>of()) {
                ReceivedSample last = received.get(jsonKey.tag.name());
                // The written tags are read from the command topic, where other bridges are heard too. Until a command
                // is heard they read -1, so that the heartbeat looks still rather than released.
                samples.put(
                        jsonKey.tag.name(),
                        jsonKey.tag.use() == Tag.Use.WRITE
                                ? last == null ? TagSample.of(-1) : last.sample
                                : last == null || now - last.atNanos > maxAge.toNanos()
                                        ? TagSample.bad("is not reported")
                                        : last.sample);
            }
            return samples;
        }

        @Override
        public void write(Map<String, Double> values) throws IOException {
            ObjectNode message = JSON.createObjectNode();
            for (JsonKey jsonKey : keys) {
                Double value = values.get(jsonKey.tag.name());
                if (value != null) {
                    message.put(
                            jsonKey.pointer.getMatchingProperty(),
                            new BigDecimal(CsvCells.format(Math.rint(jsonKey.scaling.toRaw(value) * 1e6) / 1e6)));
                }
            }
            try {
                client.publish(commandTopic, JSON.writeValueAsBytes(message), 0, false);
            } catch (MqttException e) {
                throw EndpointFactory.asIoException(e);
            }
        }

        /** The connection stays open, because a quiet device is only heard again if the bridge keeps listening. */
        @Override
        public boolean survivesFailure() {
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
            options.setConnectionTimeout((int) EndpointFactory.TIMEOUT.toSeconds());
            options.setKeepAliveInterval(10);
            if (url.startsWith("ssl:")) {
                options.setSocketFactory(credentials.createTlsContext().getSocketFactory());
                options.setHttpsHostnameVerificationEnabled(true);
            }
            if (!credentials.user.isEmpty()) {
                options.setUserName(credentials.user);
                options.setPassword(credentials.password.toCharArray());
            }
            client.setTimeToWait(2 * EndpointFactory.TIMEOUT.toMillis());
            client.connect(options);
            client.subscribe(commandTopic, 0, (topic, message) -> onMessage(message, true));
            client.subscribe(stateTopic, 0, (topic, message) -> onMessage(message, false));
        }

        /**
         * Stores the tags in a message. A retained message is ignored, since its age is unknown. A key that a report
         * leaves out keeps its value until that is older than {@code max_age_s}.
         */
        private void onMessage(MqttMessage message, boolean isCommand) {
            if (message.isRetained() || message.getPayload().length > MAX_MESSAGE_BYTES) {
                return;
            }
            JsonNode report;
            try {
                report = JSON.readTree(message.getPayload());
            } catch (IOException notJson) {
                return;
            }
            boolean hasEvent = false;
            boolean isReport = false;
            for (JsonKey jsonKey : keys) {
                JsonNode value = report.at(jsonKey.pointer);
                if ((jsonKey.tag.use() == Tag.Use.WRITE) == isCommand && !value.isMissingNode()) {
                    TagSample sample = value.isNumber() || value.isBoolean()
                            ? jsonKey.scaling.toSample(value.asDouble())
                            : TagSample.bad("is not a number");
                    ReceivedSample before =
                            received.put(jsonKey.tag.name(), new ReceivedSample(sample, System.nanoTime()));
                    hasEvent |= jsonKey.tag.use() == Tag.Use.EVENT && (before == null || !before.sample.equals(sample));
                    isReport = !isCommand;
                }
            }
            if (isReport) {
                reportedNanos = System.nanoTime();
                hasReported = true;
            }
            if (hasEvent) {
                onEvent.run();
            }
        }
    }
}
