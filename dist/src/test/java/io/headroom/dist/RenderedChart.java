package io.headroom.dist;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.marcnuri.helm.Helm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** The Kubernetes resources that the Helm chart renders for a release named "water". */
record RenderedChart(List<JsonNode> resources) {
    static final Path FOLDER = Shell.HOME.resolve("helm/headroom");
    static final ObjectMapper JSON = new ObjectMapper();

    /** One of the tests' values files with the example fleet added, overlaid with the YAML in {@code changes}. */
    static ObjectNode values(String variant, String changes) throws IOException {
        var values = (ObjectNode) yaml(Files.readString(Shell.RESOURCES.resolve(variant + ".yaml")));
        values.withObjectProperty("fleet").put("yaml", Files.readString(Shell.HOME.resolve("examples/fleet.yaml")));
        return merge(values, yaml("{" + changes + "}"));
    }

    static RenderedChart render(String variant, String changes) throws IOException {
        Path file = Files.createTempFile("values", ".json");
        try {
            JSON.writeValue(file.toFile(), values(variant, changes));
            String text = new Helm(FOLDER)
                    .template()
                    .withName("water")
                    .withNamespace("plants")
                    .withValuesFile(file)
                    .call();
            List<Object> documents = new ArrayList<>();
            parser().loadAll(text).forEach(documents::add);
            return new RenderedChart(documents.stream()
                    .filter(Objects::nonNull)
                    .<JsonNode>map(JSON::valueToTree)
                    .toList());
        } finally {
            Files.delete(file);
        }
    }

    static JsonNode yaml(String text) {
        return JSON.valueToTree(parser().load(text));
    }

    static ObjectNode merge(ObjectNode base, JsonNode changes) {
        changes.properties().forEach(change -> {
            if (change.getValue().isObject() && base.get(change.getKey()) instanceof ObjectNode inner) {
                merge(inner, change.getValue());
            } else {
                base.set(change.getKey(), change.getValue());
            }
        });
        return base;
    }

    List<JsonNode> all(String kind) {
        return resources.stream()
                .filter(resource -> resource.get("kind").asText().equals(kind))
                .toList();
    }

    JsonNode one(String kind, String name) {
        return all(kind).stream()
                .filter(resource -> resource.at("/metadata/name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + kind + " is named " + name));
    }

    JsonNode flink() {
        return one("FlinkDeployment", "water-headroom-flink").get("spec");
    }

    /** The pod template of each component, by the name of the component. */
    Map<String, JsonNode> pods() {
        List<JsonNode> templates = new ArrayList<>(flink().findValues("podTemplate"));
        all("StatefulSet").forEach(set -> templates.add(set.at("/spec/template")));
        Map<String, JsonNode> pods = new TreeMap<>();
        templates.forEach(pod -> pods.put(
                pod.at("/metadata/labels").get("app.kubernetes.io/component").asText(), pod));
        return pods;
    }

    private static Yaml parser() {
        var options = new LoaderOptions();
        options.setAllowDuplicateKeys(false);
        return new Yaml(options);
    }
}
