package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.data.internal.feeds.FeedConfigReader;
import io.headroom.scada.internal.bridge.BridgeSettings;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.yaml.Secrets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks that Headroom accepts the configuration files that the chart and the Compose file give it. */
class ConfigurationTest {
    private static final String SECRET = "a-secret-of-some-length";
    private static Map<String, String> pems;

    @TempDir
    Path dir;

    @BeforeAll
    static void makeCertificate(@TempDir Path dir) throws Exception {
        Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
        Shell.run(
                dir,
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-keystore",
                "keys",
                "-storepass",
                SECRET);
        KeyStore keys = KeyStore.getInstance(dir.resolve("keys").toFile(), SECRET.toCharArray());
        String certificate = pem("CERTIFICATE", keys.getCertificate("mykey").getEncoded());
        String key =
                pem("PRIVATE KEY", keys.getKey("mykey", SECRET.toCharArray()).getEncoded());
        pems = Map.of("ca.crt", certificate, "tls.crt", certificate, "tls.key", key);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            strimzi | ''                                                                                    | SASL_SSL
            outside | ''                                                                                    | SASL_SSL
            strimzi | kafka: {strimzi: {enabled: false}, bootstrapServers: ["k:1"]}                         | SSL
            strimzi | kafka: {strimzi: {enabled: false}, bootstrapServers: ["k:1"], tls: {enabled: false}}  | PLAINTEXT
            """)
    void eachPodHasTheFilesThatItsRoleReads(String variant, String change, String protocol) throws Exception {
        RenderedChart chart = RenderedChart.render(variant, change);
        Map<String, JsonNode> pods = chart.pods();
        pods.remove("taskmanager");
        for (var pod : pods.entrySet()) {
            Path root = dir.resolve(pod.getKey());
            mount(chart, pod.getValue().get("spec"), root);

            RunConfig config = RunConfig.read(root.resolve("etc/headroom/config/headroom.yaml"));

            assertThat(config.kafka().security()).containsEntry("security.protocol", protocol);
            if (!pod.getKey().equals("jobmanager")) {
                assertThat(config.monitorAddress().orElseThrow().getPort())
                        .isEqualTo(pod.getValue()
                                .at("/spec/containers/0/ports/0/containerPort")
                                .asInt());
            }
            switch (pod.getKey()) {
                case "bridge" -> assertThat(BridgeSettings.read(config)).isNotNull();
                case "feeds" -> assertThat(FeedConfigReader.read(config)).isNotEmpty();
                case "desk" ->
                    assertThat(config.desk().items("users"))
                            .map(user -> Secrets.get(user.section("name", "role", "token_file"), "token", root))
                            .containsOnly(SECRET);
                default -> {}
            }
        }
    }

    @Test
    void readsThatOfCompose() {
        RunConfig config = RunConfig.read(Shell.HOME.resolve("examples/containers.yaml"));

        assertThat(config.kafka().address()).isEqualTo("kafka:9092");
        assertThat(FeedConfigReader.read(config)).isNotEmpty();
    }

    /** Writes the files of a pod's volumes under {@code root}, where the pod would have them mounted. */
    private static void mount(RenderedChart chart, JsonNode pod, Path root) throws Exception {
        for (JsonNode mount : pod.at("/containers/0/volumeMounts")) {
            Path folder = Files.createDirectories(
                    Path.of(root + mount.get("mountPath").asText()));
            for (JsonNode volume : pod.get("volumes")) {
                if (volume.get("name").equals(mount.get("name"))) {
                    fill(chart, volume, folder, root);
                }
            }
        }
    }

    private static void fill(RenderedChart chart, JsonNode volume, Path folder, Path root) throws Exception {
        if (volume.has("configMap")) {
            JsonNode files = chart.one("ConfigMap", volume.at("/configMap/name").asText())
                    .get("data");
            for (var file : files.properties()) {
                String text = file.getValue().asText().replace("/etc/headroom", root + "/etc/headroom");
                Files.writeString(folder.resolve(file.getKey()), text);
            }
        }
        for (JsonNode source : volume.at("/projected/sources")) {
            for (JsonNode item : source.at("/secret/items")) {
                Files.writeString(
                        folder.resolve(item.get("path").asText()),
                        pems.getOrDefault(item.get("key").asText(), SECRET));
            }
        }
        List<String> keys = switch (volume.at("/secret/secretName").asText()) {
            case "desk-tokens" -> List.of("night-shift", "trading");
            case "feed-keys" -> List.of("entsoe");
            default -> List.of();
        };
        for (String key : keys) {
            Files.writeString(folder.resolve(key), SECRET);
        }
    }

    private static String pem(String label, byte[] bytes) {
        return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(bytes));
    }
}
