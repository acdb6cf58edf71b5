package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that Helm, Kubernetes, the operators and Prometheus would accept what the chart renders. */
class ManifestsIT {
    private static final Set<String> WITHOUT_JAVA_MODEL = Set.of("FlinkDeployment", "PodMonitor", "PrometheusRule");
    private static final Map<String, Class<?>> STRIMZI =
            Map.of("Kafka", Kafka.class, "KafkaNodePool", KafkaNodePool.class, "KafkaUser", KafkaUser.class);
    private static final KubernetesSerialization MODELS = new KubernetesSerialization();

    /** The Kubernetes models keep unknown fields in a map. This mapper leaves that map out. */
    private static final ObjectMapper KNOWN_FIELDS = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnyGetter(Annotated member) {
                    return false;
                }

                @Override
                public boolean hasIgnoreMarker(AnnotatedMember member) {
                    return member.getName().endsWith("dditionalProperties") || super.hasIgnoreMarker(member);
                }
            });

    @TempDir
    Path dir;

    @ParameterizedTest
    @ValueSource(strings = {"strimzi", "outside"})
    void passesAStrictLint(String variant) throws Exception {
        // The library's lint accepts no values, so the values are written as the defaults of a copy of the chart.
        Shell.run(dir, "cp", "-R", RenderedChart.FOLDER, dir);
        Path file = dir.resolve("headroom/values.yaml");
        var defaults = (ObjectNode) RenderedChart.yaml(Files.readString(file));
        RenderedChart.JSON.writeValue(file.toFile(), RenderedChart.merge(defaults, RenderedChart.values(variant, "")));

        LintResult result = new Helm(file.getParent()).lint().strict().call();

        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"strimzi", "outside"})
    void usesOnlyFieldsThatKubernetesAndStrimziKnow(String variant) throws Exception {
        RenderedChart chart = RenderedChart.render(variant, "");
        for (JsonNode resource : chart.resources()) {
            String kind = resource.get("kind").asText();
            if (!WITHOUT_JAVA_MODEL.contains(kind)) {
                Object model = STRIMZI.containsKey(kind)
                        ? MODELS.unmarshal(resource.toString(), STRIMZI.get(kind))
                        : MODELS.unmarshal(resource.toString());
                assertThat(model).isNotInstanceOf(GenericKubernetesResource.class);
                assertThat(unknown(resource, KNOWN_FIELDS.valueToTree(model), kind))
                        .isEmpty();
            }
        }
        chart.pods().values().forEach(pod -> assertThat(unknownInPod(pod)).isEmpty());
    }

    @Test
    void noticesAMisspeltField() {
        assertThat(unknownInPod(RenderedChart.yaml("spec: {containers: [{name: a, volumeMount: b}]}")))
                .containsExactly("pod/spec/containers/0/volumeMount");
    }

    @Test
    void fitsTheSchemasOfTheFlinkAndPrometheusOperators() throws Exception {
        String modules = System.getenv("HEADROOM_NODE_MODULES");
        assumeTrue(modules != null, "set HEADROOM_NODE_MODULES to a node_modules folder as .ci/run makes it");
        List<JsonNode> resources = new ArrayList<>();
        for (String variant : List.of("strimzi", "outside")) {
            RenderedChart chart = RenderedChart.render(variant, "");
            WITHOUT_JAVA_MODEL.forEach(kind -> resources.addAll(chart.all(kind)));
        }
        resources.add(
                RenderedChart.yaml(
                        "{apiVersion: flink.apache.org/v1beta1, kind: FlinkDeployment, spec: {mode: wrong, job: {jarUri: a}}}"));
        Path file = dir.resolve("resources.json");
        RenderedChart.JSON.writeValue(file.toFile(), resources);

        String faults = Shell.run(dir, "node", Shell.RESOURCES.resolve("check-resources.mjs"), modules, file);

        // The only faults are the two that this test planted.
        assertThat(faults.lines())
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("spec/mode"),
                        fault -> assertThat(fault).endsWith("job.jarUri"));
    }

    @Test
    void alertsFireWhenTheyShould() throws Exception {
        Path cases = Shell.RESOURCES.resolve("alerts-test.yaml");
        JsonNode rules = RenderedChart.yaml(Files.readString(RenderedChart.FOLDER.resolve("files/alerts.yaml")));
        assertThat(RenderedChart.render("outside", "")
                        .one("PrometheusRule", "water-headroom")
                        .get("spec"))
                .isEqualTo(rules);
        assertThat(RenderedChart.yaml(Files.readString(cases)).findValuesAsText("alertname"))
                .hasSameElementsAs(rules.findValuesAsText("alert"));

        assumeTrue(Shell.isOnPath("promtool"), "install Prometheus");
        Shell.run(dir, "promtool", "test", "rules", cases);
    }

    private static List<String> unknownInPod(JsonNode pod) {
        return unknown(pod, KNOWN_FIELDS.valueToTree(MODELS.unmarshal(pod.toString(), PodTemplateSpec.class)), "pod");
    }

    private static List<String> unknown(JsonNode written, JsonNode known, String path) {
        if (known.isMissingNode()) {
            return List.of(path);
        }
        List<String> paths = new ArrayList<>();
        written.properties()
                .forEach(field -> paths.addAll(
                        unknown(field.getValue(), known.path(field.getKey()), path + "/" + field.getKey())));
        for (int i = 0; written.isArray() && i < written.size(); i++) {
            paths.addAll(unknown(written.get(i), known.path(i), path + "/" + i));
        }
        return paths;
    }
}
