package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.schemas.Topic;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            outside | workers: {replicas: 2}                      | workers
            outside | clock: {replicas: 2}                        | replicas
            outside | bridge: {replicas: 2}                       | replicas
            outside | strategy: greedy                            | strategy
            outside | flink: {parallelism: 129}                   | parallelism
            outside | flink: {storage: {url: "file:///tmp"}}      | url
            outside | kafka: {sasl: {password: pasted}}           | password
            outside | kafka: {bootstrapServers: [kafka]}          | bootstrapServers
            strimzi | kafka: {strimzi: {replicas: 1}}             | replicas
            outside | fleet: {existingClaim: fleet}               | give one of fleet.yaml
            strimzi | fleet: {yaml: ""}                           | give one of fleet.yaml
            outside | fleet: {yaml: "", existingClaim: fleet}     | fleet.tables only
            outside | kafka: {strimzi: {enabled: true}}           | give one of kafka.bootstrapServers
            strimzi | kafka: {strimzi: {enabled: false}}          | give one of kafka.bootstrapServers
            strimzi | kafka: {tls: {enabled: false}}              | with Strimzi
            outside | kafka: {tls: {enabled: false}}              | need kafka.tls.enabled
            outside | kafka: {tls: {keyKey: ""}}                  | a client certificate needs
            outside | kafka: {sasl: {existingSecret: ""}}         | kafka.sasl needs
            strimzi | flink: {storage: {existingClaim: ""}}       | give one of flink.storage.url
            strimzi | desk: {users: []}                           | give desk.users
            """)
    void refusesBadValues(String variant, String change, String message) {
        assertThatThrownBy(() -> RenderedChart.render(variant, change)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"strimzi", "outside"})
    void confinesEveryPod(String variant) throws Exception {
        assertThat(RenderedChart.render(variant, "").pods()).allSatisfy((name, pod) -> {
            JsonNode container = pod.at("/spec/containers/0");
            assertThat(pod.at("/spec/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(container.at("/securityContext/readOnlyRootFilesystem").asBoolean())
                    .isTrue();
            assertThat(container.at("/livenessProbe").has("tcpSocket")).isTrue();
            assertThat(container.findValuesAsText("mountPath")).contains("/tmp", "/etc/headroom/fleet");
            assertThat(container.findValues("subPath")).isEmpty();
        });
    }

    @Test
    void givesEachSecretOnlyToThePodsThatNeedIt() throws Exception {
        RenderedChart chart = RenderedChart.render("outside", "");

        assertThat(chart.all("Secret")).isEmpty();
        assertThat(holders(chart, "desk-tokens")).containsExactly("desk");
        assertThat(holders(chart, "feed-keys")).containsExactly("feeds");
        assertThat(holders(chart, "plant-logins")).containsExactly("bridge");
        assertThat(holders(chart, "bucket")).containsExactly("jobmanager", "taskmanager");
        assertThat(holders(chart, "kafka-login"))
                .containsExactly("bridge", "clock", "desk", "feeds", "jobmanager", "worker");
    }

    @Test
    void restartsPodsForAConfigurationButNotForAFleet() throws Exception {
        RenderedChart before = RenderedChart.render("outside", "");
        RenderedChart newFleet = RenderedChart.render("outside", "fleet: {yaml: 'name: other'}");
        Map<String, JsonNode> newConfig =
                RenderedChart.render("outside", "intraday: true").pods();

        assertThat(newFleet.pods()).isEqualTo(before.pods());
        assertThat(newFleet.flink()).isEqualTo(before.flink());
        assertThat(before.pods()).allSatisfy((name, pod) -> assertThat(pod).isNotEqualTo(newConfig.get(name)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"existingConfigMap", "existingClaim"})
    void mountsAFleetThatIsKeptElsewhere(String key) throws Exception {
        RenderedChart chart = RenderedChart.render("strimzi", "fleet: {yaml: '', " + key + ": big-fleet}");

        assertThat(chart.all("ConfigMap")).hasSize(1);
        assertThat(holders(chart, "big-fleet")).containsExactly("clock", "desk", "jobmanager", "taskmanager", "worker");
    }

    @Test
    void runsOneOfEachConnectorAndKeepsTheirFiles() throws Exception {
        RenderedChart chart = RenderedChart.render("outside", "worker: {replicas: 3}");

        assertThat(chart.all("StatefulSet"))
                .map(set -> set.at("/spec/template/spec/containers/0/args/3").asText() + " "
                        + set.at("/spec/replicas") + " "
                        + set.at("/spec/volumeClaimTemplates").findValuesAsText("storage"))
                .containsExactlyInAnyOrder("worker 3 []", "clock 1 []", "desk 1 []", "bridge 1 [2Gi]", "feeds 1 [2Gi]");
        assertThat(holders(chart, "plants")).containsExactly("bridge");
    }

    @Test
    void keepsFlinksStateWhereItIsToldAndTakesOtherOptions() throws Exception {
        JsonNode flink = RenderedChart.render("outside", "").flink();
        JsonNode options = flink.get("flinkConfiguration");

        assertThat(flink.at("/job/upgradeMode").asText()).isEqualTo("savepoint");
        assertThat(options).allMatch(JsonNode::isTextual);
        assertThat(options.get("high-availability.storageDir").asText()).isEqualTo("s3://state/headroom/recovery");
        assertThat(options.get("heartbeat.timeout").asText()).isEqualTo("20000000");
        assertThat(options.get("execution.checkpointing.incremental").asText()).isEqualTo("false");
        assertThat(holders(RenderedChart.render("strimzi", ""), "flink-state"))
                .containsExactly("jobmanager", "taskmanager");
    }

    @Test
    void connectsToTheKafkaThatStrimziMakes() throws Exception {
        RenderedChart chart = RenderedChart.render("strimzi", "");
        JsonNode broker = chart.one("Kafka", "water-headroom").at("/spec/kafka");
        String user = chart.all("KafkaUser").get(0).at("/metadata/name").asText();

        assertThat(broker.at("/config/message.max.bytes").asInt()).isEqualTo(Topic.MAX_RECORD_BYTES);
        assertThat(chart.one("ConfigMap", "water-headroom-config")
                        .at("/data/headroom.yaml")
                        .asText())
                .contains("water-headroom-kafka-bootstrap:" + broker.at("/listeners/0/port"), user);
        assertThat(holders(chart, user))
                .isEqualTo(holders(chart, "water-headroom-cluster-ca-cert"))
                .containsExactly("clock", "desk", "jobmanager", "worker");
    }

    @Test
    void takesAnEmptyListOfPeersToMeanNobody() throws Exception {
        RenderedChart chart = RenderedChart.render(
                "outside", "networkPolicy: {deskFrom: [], metricsFrom: [], flinkOperatorFrom: []}");

        assertThat(chart.all("NetworkPolicy").stream()
                        .flatMap(policy -> policy.at("/spec/ingress").valueStream()))
                .singleElement()
                .satisfies(rule -> assertThat(rule.get("from").toString()).contains("taskmanager"));
    }

    private static List<String> holders(RenderedChart chart, String name) {
        return chart.pods().entrySet().stream()
                .filter(pod -> pod.getValue().toString().contains('"' + name + '"'))
                .map(Map.Entry::getKey)
                .toList();
    }
}
