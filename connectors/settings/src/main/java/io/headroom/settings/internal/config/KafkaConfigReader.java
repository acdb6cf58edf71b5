package io.headroom.settings.internal.config;

import io.headroom.engine.internal.kafka.KafkaConnection;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/** Reads the {@code kafka} section of a configuration file: the brokers, TLS, SASL and the partition counts. */
final class KafkaConfigReader {
    private static final int MAX_PARTITIONS = 1_000;

    private KafkaConfigReader() {}

    /**
     * Reads the section, and refuses {@code tls} or {@code sasl} for the embedded broker.
     *
     * @param address the embedded broker's address, which is used unless the section has {@code bootstrap_servers}
     */
    static KafkaConnection read(YamlSection kafka, String address, Path folder) {
        for (String key : List.of("tls", "sasl")) {
            if (kafka.has(key) && !kafka.has("bootstrap_servers")) {
                throw kafka.error(
                        key,
                        key
                                + " needs bootstrap_servers; the embedded broker only listens on loopback, and has no TLS or login");
            }
        }
        Map<String, String> security = new HashMap<>();
        boolean usesTls =
                kafka.find("tls").map(tls -> readTls(tls, folder, security)).orElse(false);
        kafka.find("sasl").ifPresent(sasl -> readSasl(sasl, usesTls, folder, security));
        security.put(
                CommonClientConfigs.SECURITY_PROTOCOL_CONFIG,
                (kafka.has("sasl") ? "SASL_" : "") + (usesTls ? "SSL" : "PLAINTEXT"));
        KafkaConnection defaults = KafkaConnection.at(address);
        YamlSection partitions = kafka.section("partitions", "assets", "pools");
        return new KafkaConnection(
                kafka.find("bootstrap_servers")
                        .map(KafkaConfigReader::readServers)
                        .orElse(address),
                security,
                partitions.integer("assets", 1, MAX_PARTITIONS, defaults.assetPartitions()),
                partitions.integer("pools", 1, MAX_PARTITIONS, defaults.poolPartitions()));
    }

    private static String readServers(YamlField field) {
        String servers = field.nonEmptyItems().stream()
                .map(YamlField::text)
                .collect(Collectors.joining(","))
                .replace(" ", "");
        if (!Arrays.stream(servers.split(",", -1)).allMatch(server -> server.matches(".+:\\d{1,5}"))) {
            throw field.error("must be written like kafka-1:9092");
        }
        return servers;
    }

    /**
     * Adds the TLS properties to {@code security}, and returns whether TLS is on. The properties hold the files'
     * contents instead of their paths, so that a Flink TaskManager needs no copy of the files.
     */
    private static boolean readTls(YamlField field, Path folder, Map<String, String> security) {
        if (field.value() instanceof YamlValue.Scalar) {
            return field.flag();
        }
        var files = new Credentials(field.section("trust_file", "certificate_file", "key_file"), folder);
        files.trustedPem().ifPresent(pem -> {
            security.put(SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG, "PEM");
            security.put(SslConfigs.SSL_TRUSTSTORE_CERTIFICATES_CONFIG, pem);
        });
        files.keyPem().ifPresent(pem -> {
            security.put(SslConfigs.SSL_KEYSTORE_TYPE_CONFIG, "PEM");
            security.put(
                    SslConfigs.SSL_KEYSTORE_CERTIFICATE_CHAIN_CONFIG,
                    files.chainPem().orElseThrow());
            security.put(SslConfigs.SSL_KEYSTORE_KEY_CONFIG, pem);
        });
        return true;
    }

    private static void readSasl(YamlField field, boolean usesTls, Path folder, Map<String, String> security) {
        YamlSection sasl = field.section("mechanism", "user", "password_env", "password_file");
        String mechanism = sasl.get("mechanism").choice(List.of("plain", "scram-sha-256", "scram-sha-512"));
        boolean isPlain = mechanism.equals("plain");
        if (isPlain && !usesTls) {
            throw sasl.error("mechanism", "plain would send the password in the clear; add tls, or use scram-sha-512");
        }
        security.put(SaslConfigs.SASL_MECHANISM, mechanism.toUpperCase(Locale.ROOT));
        security.put(
                SaslConfigs.SASL_JAAS_CONFIG,
                "%s required username=%s password=%s;"
                        .formatted(
                                (isPlain ? PlainLoginModule.class : ScramLoginModule.class).getName(),
                                quoteForJaas(sasl.get("user").text()),
                                quoteForJaas(Secrets.get(sasl, "password", folder))));
    }

    /** Quotes and escapes a value for a JAAS configuration. */
    private static String quoteForJaas(String text) {
        return '"'
                + text.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }
}
